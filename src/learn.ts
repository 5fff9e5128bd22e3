// The entry point `ltl-diagnoser/learn`.
export type { MealyMachine, System } from "../automata/model/mealy.ts";
export { learn, SystemError, type Learned, type LearnOptions } from "./learn-system.ts";
