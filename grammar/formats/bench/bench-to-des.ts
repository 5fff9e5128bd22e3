import { quote, unusedName } from "../../../automata/model/names.ts";
import { hasFlipFlops, operandsOf, type Netlist } from "../../../automata/model/netlist.ts";
import { writeName } from "../des/write-formula.ts";
import { formatError } from "../imported.ts";

/** Each vector of inputs is an event. */
const MOST_INPUTS = 10;
const OPERATORS = [" & ", " | ", " xor "];

/** A model in which a step is a row of a log, the outputs are signals, and each gate can stick at 0 or 1. */
export function benchToDes(netlist: Netlist): string {
  const { names, spans, inputCount, firstGate, outputs, kinds, inverts } = netlist;
  if (inputCount > MOST_INPUTS)
    throw formatError(
      spans[MOST_INPUTS],
      `a model has an event for each vector of inputs, so it can have ${MOST_INPUTS} inputs, not ${inputCount}`,
      "`netlist` diagnoses a circuit of any size from its log",
    );
  const taken = new Set(names);
  const spell = (name: string): string =>
    /\.|^(true|false|deadlock)$/.test(name) ? quote(name) : writeName(name);
  const fresh = (wanted: string): string => spell(unusedName(wanted, taken));
  const wires = names.map(spell);
  const all = [...names.keys()];
  const [inputs, flipFlops, parts] = [
    all.slice(0, inputCount),
    all.slice(inputCount, firstGate),
    all.slice(inputCount),
  ];
  const held = all
    .slice(0, firstGate)
    .map((wire) =>
      wire < inputCount && !outputs.includes(wire) ? wires[wire] : fresh(`${names[wire]}_held`),
    );
  const gates = all.map((wire) =>
    wire < inputCount ? "" : fresh(`Gate_${names[wire].replace(/\W/g, "_")}`),
  );
  const [template, bench] = [fresh("Gate"), fresh("Bench")];
  const vectors = Array.from({ length: 2 ** inputCount }, (_, number) => {
    const bits = inputs.map((input) => (number >> (inputCount - 1 - input)) & 1);
    return {
      event: fresh(`apply_${bits.join("")}`),
      updates: bits.map((bit, input) => `${held[input]} := ${bit === 1}`),
    };
  });
  const ticks = flipFlops.map((wire) => `${held[wire]} := ${wires[operandsOf(netlist, wire)[0]]}`);
  const steps = (arrow: string, more: readonly string[]): string[] =>
    vectors.map(
      ({ event, updates }) =>
        `  ${arrow} : ${event}${updates.length + more.length > 0 ? ` do ${[...updates, ...more].join(", ")}` : ""}`,
    );
  const valueOf = (wire: number): string => {
    if (wire < firstGate) return held[wire];
    const operands = Array.from(operandsOf(netlist, wire), (operand) => wires[operand]);
    return (
      (inverts[wire] ? "!" : "") +
      (operands.length > 1 ? `(${operands.join(OPERATORS[kinds[wire]])})` : operands[0])
    );
  };
  const events = vectors.map(({ event }) => event);
  const inLines = (keyword: string): string[] =>
    Array.from(
      { length: Math.ceil(events.length / 8) },
      (_, line) => `${keyword} ${events.slice(8 * line, 8 * line + 8).join(", ")}`,
    );
  return [
    `# An event applies one vector to the inputs, in the order of their \`var\` lines.${hasFlipFlops(netlist) ? " Each but the first ticks the clock before that." : ""}`,
    "# A stuck gate shows only under some vectors. Say which ones come again and again with `assume GF`.",
    ...inLines("observable"),
    ...inLines("controllable"),
    "",
    ...held.map((name) => `var ${name} : bool = false`),
    "",
    `component ${bench} {`,
    ...(hasFlipFlops(netlist)
      ? ["  initial reset", ...steps("reset -> running", [])]
      : ["  initial running"]),
    ...steps("running -> running", ticks),
    "}",
    "",
    `component ${template}() {`,
    "  unobservable drops, rises",
    "  initial sound",
    "  sound -> low : drops",
    "  sound -> high : rises",
    "}",
    ...inputs.flatMap((wire) => (outputs.includes(wire) ? `signal ${wires[wire]} = ${held[wire]}` : [])),
    ...parts.flatMap((wire) => [
      "",
      `component ${gates[wire]} = ${template}()`,
      `${outputs.includes(wire) ? "signal" : "prop"} ${wires[wire]} = ${gates[wire]}.high | ${gates[wire]}.sound & ${valueOf(wire)}`,
      `fault ${quote(`${names[wire]}/0`)} : ${gates[wire]}.drops`,
      `fault ${quote(`${names[wire]}/1`)} : ${gates[wire]}.rises`,
    ]),
    ...(parts.length > 0 ? ["", "assume at most 1 fault"] : []),
    "",
  ].join("\n");
}
