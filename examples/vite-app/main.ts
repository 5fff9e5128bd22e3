import { createDiagnoser, type Observation } from "./cistern.des";

const element = (id: string): HTMLElement => document.getElementById(id)!;
const diagnoser = createDiagnoser();

// This stands in for the real plant. The diagnoser never reads it.
let tank: "sound" | "dripping" | "open" = "sound";
let isFull = false;
let seen: Observation[] = [];

function operate(): void {
  const symbols: Observation[] = isFull ? ["drain", "low"] : ["fill", tank === "open" ? "low" : "high"];
  if (!isFull && tank === "dripping") tank = "open";
  isFull = !isFull;
  for (const symbol of symbols) diagnoser.observe(symbol);
  seen.push(...symbols);
}

function leak(): void {
  if (tank === "sound") tank = "dripping";
}

function repair(): void {
  [tank, isFull, seen] = ["sound", false, []];
  diagnoser.reset();
}

function show(): void {
  element("operate").textContent = isFull ? "Drain" : "Fill";
  element("leak").toggleAttribute("disabled", tank !== "sound");
  element("status").textContent = diagnoser.status("leaks");
  element("log").textContent = seen.join(", ");
}

for (const [id, action] of Object.entries({ operate, leak, repair })) {
  element(id).addEventListener("click", () => {
    action();
    show();
  });
}
show();
