import type { Signal } from "../../automata/model/model.ts";
import { tidy, unquote } from "./spelling.ts";

/** Stands for an enumerated value that the model lacks. */
export const UNKNOWN_VALUE = -1;

/** By their value. The usual letter cases are listed too, since a long table has millions of them. */
const TRUTHS = new Map(
  ["0 false off no falsch faux falso", "1 true on yes wahr vrai verdadero"].flatMap((words, value) =>
    words
      .split(" ")
      .flatMap((word) => [word, word.toUpperCase(), word[0].toUpperCase() + word.slice(1)])
      .map((word) => [word, value] as const),
  ),
);

/** `1.000` is left out, since it is a thousand in half of the world. */
function wholeNumberOf(text: string): number | undefined {
  const digits = /^([-+−]?\d{1,15})(?:[.,](?:0{1,2}|0{4,})|(?<=^-?0)[.,]000)?$/.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits.replace("−", "-")) + 0;
}

/** 1 or 0 for a text that says on or off. */
export function truthOf(text: string): number | undefined {
  const known = TRUTHS.get(text);
  if (known !== undefined) return known;
  const bare = unquote(tidy(text)).toLowerCase();
  return TRUTHS.get(bare.replace(/^([01])([.,]0+)?(e[+-]?0+)?$/, "$1"));
}

/** Finds names as they are, or else in another letter case where only one fits. */
class Names {
  readonly #exact: Map<string, number>;
  readonly #anyCase = new Map<string, number | undefined>();

  constructor(names: readonly string[]) {
    this.#exact = new Map(names.map((name, index) => [name, index]));
    names.forEach((name, index) => {
      const key = tidy(name).toLowerCase();
      this.#anyCase.set(key, this.#anyCase.has(key) ? undefined : index);
    });
  }

  find(text: string): number | undefined {
    const known = this.#exact.get(text);
    if (known !== undefined) return known;
    const bare = unquote(tidy(text));
    return this.#exact.get(bare) ?? this.#anyCase.get(tidy(bare).toLowerCase());
  }
}

/** The ways in which a log can spell a model's signals and their values. */
export class SignalNames {
  readonly list: readonly Signal[];
  /** The first of `list`. A log may have the others, and they are passed over. */
  readonly needed: readonly Signal[];
  readonly #names: Names;
  readonly #values: readonly Names[];

  constructor(needed: readonly Signal[], others: readonly Signal[]) {
    const signals = (this.list = [...needed, ...others]);
    this.needed = needed;
    this.#names = new Names(signals.map(({ name }) => name));
    this.#values = signals.map(({ values = [] }) => new Names(values));
  }

  find(text: string): number | undefined {
    return this.list.length > 0 ? this.#names.find(text) : undefined;
  }

  /** The signal of a field, which may be nested in others, as `signals.flow` is. */
  findNested(path: string): number | undefined {
    const inner = path.indexOf(".") + 1;
    return this.find(path) ?? (inner > 0 ? this.findNested(path.slice(inner)) : undefined);
  }

  /** The number that stands for a value, or undefined if the text is not of the signal's type. */
  valueOf(signal: number, text: string): number | undefined {
    const { type } = this.list[signal];
    if (type === "bool") return truthOf(text);
    if (type === "int") return wholeNumberOf(text) ?? wholeNumberOf(unquote(tidy(text)));
    return this.#values[signal].find(text) ?? UNKNOWN_VALUE;
  }
}
