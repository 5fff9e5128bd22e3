#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { main } from "./cli/main.ts";

// Most checks end while V8 is still compiling, and inlining less gets the searches compiled sooner.
setFlagsFromString("--max-inlined-bytecode-size=100");
await main(process.argv.slice(2));
