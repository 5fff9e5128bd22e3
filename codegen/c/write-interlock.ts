import { counted } from "../../automata/model/names.ts";
import { CAN_OBEY, type InterlockMachine } from "../../diagnosability/machine.ts";
import type { Outline } from "../diagnoser.ts";
import { definition, type Part } from "./part.ts";
import type { Storage } from "./storage.ts";
import { isDeterministic, setWalker, singleWalker, type Walker } from "./walkers.ts";

/** A command that is a symbol has that symbol's number, and any other has one that no symbol has. So mixing the two up does no harm. */
export function numberCommands({ symbols, commands }: Outline): number[] {
  const numbers = new Map(symbols.map((symbol, number) => [symbol, number]));
  return commands.map((command, index) => numbers.get(command) ?? symbols.length + index);
}

export function interlockPart(
  storage: Storage,
  machine: InterlockMachine,
  commands: readonly number[],
): Part {
  storage.heading(
    `The interlock, with ${counted(machine.edgeStart.length - 1, "state")}. An answer has 1 if the state can obey a command safely, and 2 if that is dangerous.`,
  );
  const automaton = { ...machine, initial: Int32Array.of(0) };
  const closedSet = (): Walker => {
    const set = setWalker(storage, "interlock", automaton);
    return { ...set, reset: [...set.reset, ...set.close], step: [...set.step, ...set.close] };
  };
  const walker = isDeterministic(automaton) ? singleWalker(storage, "interlock", automaton) : closedSet();
  const answers = storage.table("interlock_answers", machine.answers, commands.length);
  const allows = definition(`bool ${storage.prefix}_allows(const ${storage.self}, int command)`, [
    "int32_t i;",
    "int column, answer = 0;",
    "switch (command) {",
    ...commands.map((number, column) => `  case ${number}: column = ${column}; break;`),
    "  default: return false;",
    "}",
    `for (i = 0; i < ${walker.count}; i++) answer |= ${answers}[${walker.state("i")}][column];`,
    `return answer == ${CAN_OBEY};`,
  ]);
  return { ...walker, exported: [allows] };
}
