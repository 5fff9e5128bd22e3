import { readdirSync, readFileSync } from "node:fs";

/** The notices of some packages that are bundled. One without a licence file has its notice at the head of its code. */
export function licencesOf(names) {
  const notices = names.map((name) => {
    const read = (file) => readFileSync(`node_modules/${name}/${file}`, "utf8");
    const licence = readdirSync(`node_modules/${name}`).find((file) => /^licen[cs]e/i.test(file));
    return `${name}\n\n${licence ? read(licence) : /^\/\*!([^]*?)\*\//.exec(read(JSON.parse(read("package.json")).main))[1]}`;
  });
  return notices.join("\n----\n\n");
}
