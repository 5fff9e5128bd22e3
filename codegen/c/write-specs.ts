import { counted } from "../../automata/model/names.ts";
import type { Machine } from "../../diagnosability/machine.ts";
import type { SpecMachine } from "../diagnoser.ts";
import { inComment } from "./names.ts";
import { definition, indented, type Part } from "./part.ts";
import type { Storage } from "./storage.ts";
import { setWalker, singleWalker } from "./walkers.ts";

export interface SpecPart extends Part {
  /** An expression. */
  readonly status: string;
}

function machinePart(storage: Storage, name: string, machine: Machine): SpecPart {
  const { prefix, self } = storage;
  const upper = prefix.toUpperCase();
  if (machine.form === "table") {
    const { length } = machine.statuses;
    const statuses = storage.table(`${name}_statuses`, machine.statuses);
    // With a row for each symbol, no multiplication waits for the step before.
    const symbols = machine.next.length / length;
    const next = storage.table(
      `${name}_next`,
      machine.next.map((_, at) => machine.next[(at % length) * symbols + Math.floor(at / length)]),
      length,
    );
    const { at } = storage.member(name, length - 1);
    return {
      helpers: [],
      reset: [`${at} = 0;`],
      step: [`${at} = ${next}[letter][${at}];`],
      status: `${statuses}[${at}]`,
    };
  }
  const unlessFinal = (status: string, step: readonly string[]): string[] => [
    `if (${status} < ${upper}_FAULT) {`,
    ...indented(step),
    "}",
  ];
  if (machine.form === "rows") {
    const statuses = storage.table(`${name}_statuses`, machine.statuses);
    const walker = singleWalker(
      storage,
      name,
      { ...machine, initial: Int32Array.of(0) },
      machine.statuses.length - 1,
    );
    const status = `${statuses}[${walker.state("0")}]`;
    return { ...walker, step: unlessFinal(status, walker.step), status };
  }
  const doomed = storage.table(`${name}_doomed`, machine.doomed);
  const { helpers, reset, close, step, count, state } = setWalker(storage, name, machine);
  const { at: status } = storage.member(`${name}_status`, 3);
  const judge = `${prefix}_${name}_judge`;
  const judging = definition(
    `static void ${judge}(${self})`,
    [
      `int32_t i, doomed = 0;
for (i = 0; i < ${count}; i++) doomed += ${doomed}[${state("i")}];
if (${count} == 0) ${status} = ${upper}_UNEXPLAINED;
else if (doomed == 0) ${status} = ${upper}_NORMAL;
else if (doomed < ${count}) ${status} = ${upper}_SUSPECT;
else ${status} = ${upper}_FAULT;`,
    ],
    "In a doomed state the specification has failed, or is bound to.",
  );
  return {
    helpers: [...helpers, judging],
    reset: [...reset, `${judge}(d);`],
    step: unlessFinal(status, [...close, ...step, `${judge}(d);`]),
    status,
  };
}

/** `first` is the letter for an observation that is taken as the first, after `unexplained`. */
export function specPart(
  storage: Storage,
  { name, machine, late }: SpecMachine,
  index: number,
  first: string,
): SpecPart {
  const partOf = (one: Machine, id: string, role = ""): SpecPart => {
    const size = counted((one.form === "set" ? one.doomed : one.statuses).length, "state");
    storage.heading(`${inComment(name)}${role}: a ${one.form === "set" ? "set among" : "table of"} ${size}`);
    return machinePart(storage, id, one);
  };
  const own = partOf(machine, `spec_${index}`);
  if (!late) return own;
  const isLost = (status: string): string =>
    `if (${status} == ${storage.prefix.toUpperCase()}_UNEXPLAINED) {`;
  const after = late === machine ? own : partOf(late, `late_${index}`, ", after unexplained");
  const rejoin = [...after.reset, ...(first === "letter" ? [] : [`letter = ${first};`])];
  if (after === own) return { ...own, step: [isLost(own.status), ...indented(rejoin), "}", ...own.step] };
  const { at: isLate } = storage.member(`is_late_${index}`, 1);
  const status = `(${isLate} ? ${after.status} : ${own.status})`;
  return {
    helpers: [...own.helpers, ...after.helpers],
    reset: [...own.reset, `${isLate} = 0;`],
    step: [
      isLost(status),
      ...indented([`${isLate} = 1;`, ...rejoin]),
      "}",
      `if (${isLate}) {`,
      ...indented(after.step),
      "} else {",
      ...indented(own.step),
      "}",
    ],
    status,
  };
}

/** Gives a specification's step a function of its own, and makes it set `changed`. */
export function noticingChange({ prefix, self }: Storage, part: SpecPart, index: number): SpecPart {
  const name = `${prefix}_spec_${index}_step`;
  const helper = definition(`static bool ${name}(${self}, int32_t letter)`, [
    `int before = ${part.status};`,
    ...part.step,
    `return ${part.status} != before;`,
  ]);
  return { ...part, helpers: [...part.helpers, helper], step: [`changed |= ${name}(d, letter);`] };
}
