// An XState controller with its plant. The machine's actions drive the heater, and its timer finds a dead one.
// It shows how inputs, outputs and `after` become events. Run it with `node examples/xstate-kettle.mjs`.
import { check } from "ltl-diagnoser";
import { fromMachine } from "ltl-diagnoser/xstate";
import { createMachine } from "xstate";

const controller = createMachine({
  id: "Kettle",
  initial: "idle",
  states: {
    idle: { on: { press: "heating" } },
    heating: { entry: "heater_on", exit: "heater_off", on: { boiled: "idle" }, after: { 300000: "failed" } },
    failed: { entry: "beep", type: "final", tags: "gave_up" },
  },
});

const des = `
unobservable burn_out

component Heater {
  initial cold
  cold -> hot : heater_on
  hot -> hot : boiled
  hot -> cold : heater_off
  cold -> dead : burn_out
  dead -> dead : heater_on, heater_off
  # Models have no clock, so say that only a dead heater takes this long.
  dead -> dead : "after.300000.heating"
}

fault burns_out : burn_out
spec keeps_working : G !gave_up
`;

const model = fromMachine(controller, { outputs: ["heater_on", "heater_off", "beep"], des });
for (const { name, verdict, delay } of check(model).specs)
  console.log(`${name}: ${verdict}, within ${delay.steps} steps`);
