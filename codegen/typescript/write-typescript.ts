import type { EstimatorMachine, Network } from "../../diagnosability/machine.ts";
import type { Listed, Outline } from "../diagnoser.ts";
import { estimatorTypes, estimatorWorkings } from "./write-estimator.ts";
import { interlockTypes, listedInterlock, networkInterlock } from "./write-interlock.ts";
import { listedWorkings, networkWorkings } from "./write-machines.ts";
import { writeDeclarations, writeModule, type Addition } from "./write-module.ts";

/** The machines for a plant that is too large to list. */
export interface Symbolic {
  readonly network: Network;
  readonly interlock?: Network;
  readonly estimator?: EstimatorMachine;
}

function additionsTo({ commands, hazards, estimates }: Outline): Addition[] {
  return [
    ...(hazards.length > 0 ? [interlockTypes(commands, hazards)] : []),
    ...(estimates.length > 0 ? [estimatorTypes(estimates)] : []),
  ];
}

export function writeTypeDeclarations(outline: Outline): string {
  return writeDeclarations(outline, outline.specs, additionsTo(outline));
}

export function writeTypeScript(
  outline: Outline,
  machines: Listed | Symbolic,
  language: "ts" | "js",
): string {
  const isSymbolic = "network" in machines;
  const workings = isSymbolic
    ? [
        networkWorkings(outline, outline.specs, machines.network),
        machines.interlock && networkInterlock(outline, machines.interlock),
      ]
    : [listedWorkings(outline, machines), machines.interlock && listedInterlock(machines.interlock)];
  workings.push(machines.estimator && estimatorWorkings(machines.estimator, isSymbolic));
  return writeModule(
    outline,
    outline.specs,
    additionsTo(outline),
    workings.filter((one) => one !== undefined),
    language,
  );
}
