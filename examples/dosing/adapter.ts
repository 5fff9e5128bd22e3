import { Controller, type Command } from "./controller.ts";

let controller = new Controller();

export default {
  inputs: ["start", "dose_done", "mixed", "drained", "lid_open", "lid_closed"],
  reset(): void {
    controller = new Controller();
  },
  step: (input: string): string => controller.handle(input as Command),
};
