import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { families, toDes } from "../../bench/families.mjs";
import { generate, parseModel } from "../../src/index.ts";
import { toLink } from "../../src/playground/link.ts";
import { browserTest } from "../support/browser.ts";
import { HOSTILE, HOSTILE_MODEL } from "../support/hostile.ts";
import { cli, eventually, folderWith, startCli, TANK } from "../support/product.ts";

const DRIPS = TANK.replace("dripping -> empty", "dripping -> dripping");

async function served(files, ...args) {
  const cwd = folderWith(files);
  const { child, until } = startCli(["playground", ...args, "--port", "0"], { cwd });
  let output = "";
  child.stdout.on("data", (chunk) => (output += chunk));
  await until("The playground is at");
  return { cwd, child, url: await eventually(() => /(http\S+)\n/.exec(output)[1]) };
}

function written(files, ...args) {
  const cwd = folderWith(files);
  expect(cli(["playground", ...args, "--out", "site"], { cwd }).status).toBe(0);
  return pathToFileURL(join(cwd, "site/")).href;
}

const shows = (page, selector, text) =>
  eventually(async () =>
    expect(
      await page
        .locator(selector)
        .allInnerTexts()
        .then((all) => all.join("\n")),
    ).toMatch(text),
  );
const settled = (page, text) => shows(page, "#status", new RegExp(`${text}$`));

async function type(page, text) {
  await page.click(".cm-content");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(text);
}

async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return [download.suggestedFilename(), readFileSync(await download.path(), "utf8")];
}

browserTest(
  "verdicts follow the typing, with errors in place, colours and completion, and without the server",
  async (open) => {
    const { url, child } = await served({ "tank.des": TANK }, "tank.des");
    const page = await open(url);
    await settled(page, "1 of 1 pass");
    await shows(page, ".verdicts", "detected within 2 steps");
    await shows(page, ".cm-content .entity", "Tank\nleaks");
    child.kill();

    await type(page, TANK.replace("leaks : leak", "leaks : leek"));
    await settled(page, "has errors");
    await shows(page, ".cm-lintRange-error", /^leek$/);
    await shows(page, "#failure", /tank.des:10:15[^]*did you mean `leak`/);
    expect(await page.locator("#report").evaluate((report) => report.inert)).toBe(true);
    await page.keyboard.type("spec s : G !Tank.dr");
    await shows(page, ".cm-tooltip-autocomplete", "Tank.dripping");

    // No engine answers this one within minutes.
    await type(page, toDes(families.power(14)));
    await shows(page, "#status", /states…/);
    await type(page, DRIPS);
    await settled(page, "0 of 1 pass");
    await page.click("[data-move=next]");
    await shows(page, ".place", "step 1");
    expect(await page.locator(".scene .node.in-faulty text").first().textContent()).toBe("dripping");
    await page.click("#report a[href^='#line']");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.type(" # here");
    await shows(page, ".cm-content", "fault leaks : leak # here");
  },
);

browserTest(
  "advice is applied by a click and undone, an edit survives a reload, and the diagnoser downloads",
  async (open) => {
    const page = await open(`${written({ "m.des": DRIPS }, "m.des")}index.html`);
    await settled(page, "0 of 1 pass");
    await page.click("#download");
    await shows(page, "#notice", "Nothing was generated, since leaks is not diagnosable");
    expect(await downloaded(page, "#offered")).toEqual([
      "diagnoser.ts",
      generate(parseModel(DRIPS), { allowUndiagnosable: true }),
    ]);

    await page.click("[data-offer]");
    await settled(page, "1 of 1 pass");
    await page.keyboard.press("ControlOrMeta+Z");
    await settled(page, "0 of 1 pass");
    await page.click("[data-offer]");
    await settled(page, "1 of 1 pass");
    await page.selectOption("#examples", "#example=retransmission-repaired.des");
    await shows(page, "#files button", "retransmission-repaired.des\nretransmission.des");
    await page.selectOption("#examples", "#");
    await page.reload();
    await settled(page, "1 of 1 pass");
    const repaired = DRIPS.replace("unobservable leak", "observable leak");
    expect(await downloaded(page, "#save")).toEqual(["m.des", repaired]);
    await page.selectOption("#language", "c");
    const downloads = [];
    page.on("download", (download) => downloads.push(download));
    await page.click("#download");
    await eventually(() =>
      expect(downloads.map((one) => one.suggestedFilename())).toEqual(["diagnoser.c", "diagnoser.h"]),
    );
    expect(readFileSync(await downloads[1].path(), "utf8")).toBe(
      generate(parseModel(repaired), { language: "h" }),
    );
    await page.click("#revert");
    await settled(page, "0 of 1 pass");
  },
);

browserTest(
  "the plant is played: a fault is injected, and the components and statuses follow",
  async (open) => {
    const page = await open(`${written({ "m.des": TANK }, "m.des")}index.html`, {
      viewport: { width: 380, height: 700 },
      colorScheme: "dark",
    });
    await page.click("#show-play");
    for (const [move, state, statuses] of [
      ["leak (hidden)", "dripping", /normal\s+in step 1/],
      ["full", "empty", /suspect\s+in step 1/],
      ["low", "empty", /fault\s+in step 1/],
    ]) {
      await page.click(`[data-key]:has-text("${move}")`);
      await shows(page, ".statuses tbody", statuses);
      expect(await page.textContent("#situation .node.in-normal text")).toBe(state);
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
    await page.click("#back");
    await shows(page, ".statuses tbody", "suspect");
    await type(page, `${TANK}\nsignal dry = Tank.empty`);
    await shows(page, ".statuses tbody", /fault\s+in step 1/);
    await page.click("#restart");
    await shows(page, ".statuses tbody", "not yet");
  },
);

browserTest("a link holds the model, and its text stays text", async (open) => {
  const { url } = await served({});
  const page = await open(url);
  await settled(page, "2 of 3 pass");
  await type(page, DRIPS);
  await page.click("#share");
  const link = await eventually(async () => /.*#model=.*/.exec(await page.inputValue("#notice input"))[0]);
  const other = await open(link);
  await settled(other, "0 of 1 pass");

  const files = [{ file: `${HOSTILE[0]}.des`, text: HOSTILE_MODEL }];
  await other.goto(url + (await toLink({ files, roots: 1 })));
  await shows(other, ".verdicts", "<img src=x");
  await shows(other, "#files", "<img src=x");
  await other.click("#show-play");
  await shows(other, ".moves", "<img src=x");
  expect(await other.locator("img[src=x], body script:not([src])").count()).toBe(0);
  await other.goto(link.slice(0, -9));
  await shows(other, "#notice", "See whether it was copied whole");
});

browserTest("no edit is lost to another tab, or to a change on disk", async (open) => {
  const { url, cwd } = await served({ "m.des": TANK }, "m.des");
  const page = await open(url);
  await settled(page, "1 of 1 pass");
  const [other] = await Promise.all([
    page.waitForEvent("popup"),
    page.evaluate(() => void window.open(location.href)),
  ]);
  await settled(other, "1 of 1 pass");
  await type(other, DRIPS);
  await settled(page, "0 of 1 pass");
  await other.close();
  writeFileSync(join(cwd, "m.des"), `# newer\n${TANK}`);
  await page.reload();
  await shows(page, ".cm-content", "# newer");
  await page.click("#offered");
  await settled(page, "0 of 1 pass");
});

test("the server gives its own files to its own address, and reads the model again for each page", async () => {
  const { url, cwd } = await served({ "m.des": "not a model (" }, "m.des");
  const statusOf = (options) =>
    new Promise((resolve) =>
      request(url, options, (response) => resolve(response.resume().statusCode)).end(),
    );
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  const asked = [
    {},
    { path: "/report.js" },
    { path: "/m.des" },
    { path: "/../m.des" },
    { method: "POST" },
    { headers: { host: "example.invalid" } },
  ];
  expect(await Promise.all(asked.map(statusOf))).toEqual([200, 200, 404, 404, 405, 403]);
  writeFileSync(join(cwd, "m.des"), TANK);
  expect(await (await fetch(url)).text()).toContain("dripping");
  expect(cli(["playground", "--port", new URL(url).port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("it is in use"),
  });
});

test("--out holds the imported files without their folders, and replaces no one else's page", () => {
  const cwd = folderWith({ "tank.des": TANK, "index.html": "mine" });
  mkdirSync(join(cwd, "more"));
  writeFileSync(join(cwd, "more/m.des"), 'import "../tank.des"');
  for (let time = 0; time < 2; time++)
    expect(cli(["playground", join(cwd, "more/m.des"), "--out", "site"], { cwd }).status).toBe(0);
  const page = readFileSync(join(cwd, "site/index.html"), "utf8");
  expect([page.includes(cwd), page.match(/(?<=file&#34;:&#34;)[\w/.]+/g)]).toEqual([
    false,
    ["more/m.des", "tank.des"],
  ]);
  expect(readdirSync(join(cwd, "site"))).toEqual([
    "index.html",
    "playground-licenses.txt",
    "playground.js",
    "report.js",
  ]);
  for (const [args, message] of [
    [["--out", "."], "is no part of a playground"],
    [["gone.des", "--out", "x"], "gone.des"],
    [["m.mjs", "--out", "x"], "cannot run a module"],
  ])
    expect(cli(["playground", ...args], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  expect([readFileSync(join(cwd, "index.html"), "utf8"), existsSync(join(cwd, "x"))]).toEqual([
    "mine",
    false,
  ]);
});
