import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The path of the first of some programs that is installed. Without any, the test is skipped aloud. */
export function programOrSkip(names, { skip, task }) {
  const path = names
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find((one) => existsSync(one));
  if (path) return path;
  process.stderr.write(`Skipped, since there is no ${names[0]} on the PATH: ${task.name}\n`);
  skip();
}
