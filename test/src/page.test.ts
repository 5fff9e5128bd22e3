import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { browserTest } from "../support/browser.ts";
import { HOSTILE, HOSTILE_MODEL } from "../support/hostile.ts";
import { cli, example, folderWith } from "../support/product.ts";

function writePage(text) {
  const cwd = folderWith({ "m.des": text });
  expect(cli(["check", "m.des", "--html", "m.html"], { cwd }).status).toBe(1);
  return { url: pathToFileURL(join(cwd, "m.html")).href, html: readFileSync(join(cwd, "m.html"), "utf8") };
}

const lit = (page, side, kind) =>
  page
    .locator(".side")
    .nth(side)
    .locator(`.${kind}.lit`)
    .evaluateAll((parts) => parts.map((part) => part.textContent.trim()));

browserTest("buttons, keys and rows step through both runs", async (open) => {
  const page = await open(writePage(example("pump-valve")).url);
  expect(await lit(page, 0, "node")).toEqual(["closed", "off", "c1", "idle"]);
  await page.getByRole("button", { name: "Next" }).click();
  await page.keyboard.press("ArrowRight");
  expect(await lit(page, 0, "node")).toEqual(["stuck_open", "off", "c2", "reading"]);
  expect(await lit(page, 1, "node")).toEqual(["open", "off", "c2", "reading"]);
  expect([await lit(page, 0, "edge"), await lit(page, 1, "edge")]).toEqual([["stick_open (hidden)"], []]);
  expect(await page.locator("[aria-current]").innerText()).toContain("the failure happens here");

  await page.getByRole("cell", { name: "flow", exact: true }).click();
  expect(await page.locator(".observed").innerText()).toBe("open_valve, nothing, start_pump, flow");
  for (let i = 0; i < 8; i++) await page.keyboard.press("ArrowRight");
  expect(await page.locator(".place").innerText()).toBe("step 5, lap 2");
  await page.getByRole("button", { name: "Back" }).press("Enter");
  expect(await page.locator(".place").innerText()).toBe("step 4, lap 2");
});

browserTest("it fits a narrow screen, has a dark form, and shows the trace without scripts", async (open) => {
  const { url } = writePage(example("pump-valve"));
  const dark = await open(url, { colorScheme: "dark", viewport: { width: 340, height: 700 } });
  expect(await dark.evaluate("document.documentElement.scrollWidth")).toBe(340);
  expect(await dark.evaluate("getComputedStyle(document.body).backgroundColor")).toBe("rgb(20, 24, 29)");
  const plain = await open(url, { javaScriptEnabled: false });
  expect(await plain.locator(".scene table").innerText()).toContain("stick_open (hidden)");
  expect(await plain.getByRole("button").count()).toBe(0);
});

browserTest("names stay text", async (open) => {
  const { url, html } = writePage(HOSTILE_MODEL);
  expect([html.match(/<\/script>/g).length, html.includes("<img"), html.includes("\x1b")]).toEqual([
    1,
    false,
    false,
  ]);
  const page = await open(url);
  await page.keyboard.press("ArrowRight");
  expect(await page.locator(".variables").allInnerTexts()).toEqual(["__proto__=1", "__proto__=0"]);
  expect(await lit(page, 1, "node")).toEqual([JSON.stringify(HOSTILE[0])]);
  expect((await lit(page, 0, "node"))[0]).toContain(JSON.stringify(HOSTILE[1]));
  expect(await page.locator("figcaption").first().innerText()).toBe(JSON.stringify(HOSTILE[3]));
});

test("a large component is drawn around the witness", () => {
  const chain = Array.from({ length: 3000 }, (_, i) => `s${i} -> s${i + 1} : a`).join("\n");
  const { html } = writePage(
    `observable a\nunobservable f\ncomponent P {\ninitial s0\ns0 -> x : f\n${chain}\n}\nfault F : f`,
  );
  expect(html).toContain("the part around the runs: 3 of 3002 states");
});
