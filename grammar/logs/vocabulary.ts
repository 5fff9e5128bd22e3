import { symbolsOf, type Model } from "../../automata/model/model.ts";
import { listInWords, named } from "../../automata/model/names.ts";
import { nearest } from "../input/findings.ts";
import { SignalNames } from "./signal-names.ts";
import { tidy, unquote } from "./spelling.ts";

/** Each remembered text can keep a whole chunk of the log alive. */
const MOST_REMEMBERED = 200;
const LONGEST_COMPARED = 200;

/** The ways in which a log can spell a model's observed symbols and signals. */
export class Vocabulary {
  readonly symbols: readonly string[];
  /** How many of the first symbols are the observer's. The others are passed over. */
  readonly ownSymbols: number;
  readonly signals: SignalNames;
  readonly #hidden: ReadonlySet<string>;
  /** Symbols, and then the names of observable events. */
  readonly #exact: Map<string, number>;
  readonly #anyCase = new Map<string, Set<number>>();
  readonly #remembered = new Map<string, number>();

  /** `own` is the model as one of its sites observes it. */
  constructor(model: Pick<Model, "signals" | "events">, own = model) {
    this.signals = new SignalNames(
      own.signals,
      model.signals.filter((signal) => !own.signals.includes(signal)),
    );
    this.symbols = [...new Set([...symbolsOf(own), ...symbolsOf(model)])];
    this.ownSymbols = symbolsOf(own).length;
    this.#hidden = new Set(model.events.flatMap(({ name, symbol }) => (symbol === null ? name : [])));
    const exact = (this.#exact = new Map(this.symbols.map((symbol, index) => [symbol, index])));
    for (const { name, symbol } of model.events) {
      const index = symbol === null ? undefined : exact.get(symbol);
      if (index !== undefined && !exact.has(name)) exact.set(name, index);
    }
    for (const [name, index] of exact) {
      const key = tidy(name).toLowerCase();
      this.#anyCase.set(key, (this.#anyCase.get(key) ?? new Set<number>()).add(index));
    }
  }

  /** The index of the symbol that a text stands for. */
  find(text: string): number | undefined {
    const known = this.#exact.get(text) ?? this.#remembered.get(text);
    if (known !== undefined) return known;
    // Most words of a log are no symbol, and that must be quick to see.
    if (/^[!#-&(-~]*$/.test(text) && !this.#anyCase.has(text.toLowerCase())) return undefined;
    const bare = unquote(tidy(text));
    const alike = this.#alike(bare);
    const found =
      this.#exact.get(tidy(text)) ??
      this.#exact.get(bare) ??
      (alike.length === 1 && !this.#hidden.has(bare) ? alike[0] : undefined);
    if (found !== undefined && this.#remembered.size < MOST_REMEMBERED) this.#remembered.set(text, found);
    return found;
  }

  /** Whether a text is a symbol in the model's own letter case. */
  isExact(text: string): boolean {
    return this.#exact.has(text) || this.#exact.has(unquote(tidy(text)));
  }

  /** Whether a text is a symbol in a case that fits several, a hidden event, or a slip away from a symbol. */
  resembles(text: string): boolean {
    return (
      this.#hidden.has(tidy(text)) ||
      nearest(tidy(text), this.#exact.keys(), Math.min(text.length / 3 + 0.5, 2)) !== undefined
    );
  }

  /** Why a text is no symbol. */
  describeUnknown(text: string): { message: string; hint: string } {
    const bare = unquote(tidy(text));
    const alike = this.#alike(bare).map((index) => named(this.symbols[index]));
    if (!bare) return { message: "there is no symbol here", hint: "fill it in" };
    if (this.#hidden.has(bare))
      return { message: `${named(bare)} is hidden in the model`, hint: "declare it observable" };
    if (this.signals.find(bare) !== undefined)
      return { message: `${named(bare)} is a signal, and has no value here`, hint: "write name=value" };
    if (alike.length > 1)
      return {
        message: `${named(bare)} can be ${listInWords(alike, "or")}`,
        hint: "write it in the model's letter case",
      };
    const best = nearest(bare.slice(0, LONGEST_COMPARED), this.symbols, Infinity);
    return {
      message: `${named(bare)} is not a symbol of the model`,
      hint: best === undefined ? "the model has no symbols" : `the nearest is ${named(best)}`,
    };
  }

  #alike(text: string): number[] {
    return [...(this.#anyCase.get(tidy(text).toLowerCase()) ?? [])];
  }
}
