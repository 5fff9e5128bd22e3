import { existsSync, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { ModelError } from "../../../automata/model/errors.ts";
import { escapeUnprintable } from "../../../automata/model/names.ts";
import { refuseAmong, refuseUnlessMarked, writeFiles } from "../../files/write-files.ts";
import { GENERATOR, writeShell } from "../../playground/write-shell.ts";
import { SCRIPT } from "../../show/page/script.ts";
import { print, printError } from "../terminal.ts";
import { gatherDesign } from "./gather-design.ts";

const LOOPBACK = "127.0.0.1";
/** A browser keeps edits by address, so the port stays the same where it can. */
const USUAL_PORT = 4780;
const LAST_PORT = 65_535;
const PAGE = "index.html";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".txt": "text/plain",
};

function filesFor(paths: readonly string[]): Map<string, string> {
  const built = (name: string): [string, string] => [
    name,
    readFileSync(new URL(`../playground/${name}`, import.meta.url), "utf8"),
  ];
  return new Map([
    [PAGE, writeShell(gatherDesign(paths))],
    ["report.js", SCRIPT],
    built("playground.js"),
    built("playground-licenses.txt"),
  ]);
}

export function writePlayground(paths: readonly string[], folder: string): void {
  const outputs = Array.from(filesFor(paths), ([name, text]) => ({ path: join(folder, name), text }));
  refuseAmong(
    paths,
    outputs.map(({ path }) => path),
  );
  const page = join(folder, PAGE);
  // The page vouches for the files beside it.
  for (const path of existsSync(page) ? [page] : outputs.map(({ path }) => path))
    refuseUnlessMarked(path, GENERATOR, "is no part of a playground");
  writeFiles(outputs);
  printError(`wrote ${escapeUnprintable(page)} and the files beside it`);
}

function listen(server: Server, port: number): Promise<NodeJS.ErrnoException | undefined> {
  return new Promise((resolve) =>
    server.once("error", resolve).listen(port, LOOPBACK, () => resolve(undefined)),
  );
}

export async function servePlayground(paths: readonly string[], port: number | undefined): Promise<void> {
  if (port !== undefined && port > LAST_PORT)
    throw new ModelError([{ message: `there is no port ${port}`, hint: `the last is ${LAST_PORT}` }]);
  const files = filesFor(paths);
  const respond = ({ method, url = "/", headers }: IncomingMessage, response: ServerResponse): void => {
    const send = (status: number, text: string, type = "text/plain"): void =>
      void response
        .writeHead(status, {
          "content-type": `${type}; charset=utf-8`,
          "cache-control": "no-store",
          "x-content-type-options": "nosniff",
        })
        .end(text);
    // Another site could point a name of its own at this address, and so read the model.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? ""))
      return send(403, `Open the playground as ${LOOPBACK} or localhost.`);
    if (method !== "GET" && method !== "HEAD") return send(405, "The playground takes nothing in.");
    const name = url.replace(/^\/|\?.*/g, "") || PAGE;
    try {
      if (name === PAGE) files.set(PAGE, writeShell(gatherDesign(paths)));
    } catch {
      // The model was moved or is being written, so the page keeps the last that was read.
    }
    const text = files.get(name);
    if (text === undefined) send(404, "The playground has no such file.");
    else send(200, text, TYPES[extname(name)]);
  };
  const server = createServer(respond);
  const error = await listen(server, port ?? USUAL_PORT);
  const last = error && port === undefined ? await listen(server, 0) : error;
  if (last)
    throw new ModelError([
      {
        message: `cannot serve on port ${port ?? 0}: ${last.code === "EADDRINUSE" ? "it is in use" : last.message}`,
        hint: "choose another with --port, or write the files with --out",
      },
    ]);
  print(`The playground is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
  printError("Edits stay in the browser, and change no file. Ctrl-C stops it.");
}
