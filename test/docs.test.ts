import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { loadModel } from "../src/index.ts";
import { BIN, folderWith, ROOT } from "./support/product.ts";

const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((file) => (file.endsWith(".md") ? `docs/${file}` : [])),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");
const anchorsOf = (text) =>
  Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

// A block with a file name after its language is that file, and a `console` block runs in their folder.
test.each(pages.filter((page) => /^```(des|console)/m.test(read(page))))(
  "the examples in %s do what it says",
  async (page) => {
    const cwd = folderWith();
    for (const folder of ["examples", "node_modules"]) symlinkSync(join(ROOT, folder), join(cwd, folder));
    for (const [, language, file, body] of read(page).matchAll(/^```(\w+) ?(\S*)\n([^]*?)^```/gm)) {
      if (file) writeFileSync(join(cwd, file), body);
      if (language === "des" && file) await loadModel(join(cwd, file));
      if (language !== "console") continue;
      for (const [, command, expected] of body.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        const script = `exec 2>&1; ${command.replaceAll("ltl-diagnoser ", '"$NODE" "$BIN" ')}`;
        const env = { ...process.env, NODE: process.execPath, BIN, NO_COLOR: "1" };
        expect(spawnSync("sh", ["-c", script], { cwd, env, encoding: "utf8" }).stdout, command).toBe(
          expected,
        );
      }
    }
  },
);

test("no two models in the manual and the examples have one name", () => {
  const shown = pages.flatMap((page) => read(page).match(/(?<=^```des )\S+/gm) ?? []);
  const names = [
    ...shown,
    ...readdirSync(join(ROOT, "examples"), { recursive: true })
      .filter((file) => file.endsWith(".des"))
      .map((file) => basename(file)),
  ];
  expect(names.filter((name, index) => names.indexOf(name) < index)).toEqual([]);
});

test("the README leads to every page", () => {
  expect(pages.slice(1).filter((page) => !read("README.md").includes(`](${page})`))).toEqual([]);
});

test("links and paths in the docs lead somewhere", () => {
  for (const page of pages) {
    for (const [link, file, anchor] of read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      expect(existsSync(join(ROOT, target)), `${page}: ${link}`).toBe(true);
      if (anchor) expect(anchorsOf(read(target)), `${page}: ${link}`).toContain(anchor);
    }
    for (const [, path] of read(page).matchAll(
      /`((?:automata|grammar|diagnosability|codegen|bench|examples)\/[\w/.-]*)`/g,
    )) {
      expect(existsSync(join(ROOT, path)), `${page}: ${path}`).toBe(true);
    }
  }
});

test("the demo ends with its alarm", () => {
  const { demo } = JSON.parse(read("package.json")).scripts;
  const output = execFileSync("sh", ["-c", demo.replace("npm run -s build && ", "")], {
    cwd: ROOT,
    encoding: "utf8",
    stdio: "pipe",
  });
  expect(output).toMatch(/ALARM: stuck_closed\n$/);
});
