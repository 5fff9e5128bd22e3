import type { Quantity } from "../../automata/model/model.ts";
import type { Alphabet } from "../../automata/plant/alphabet.ts";
import { binarySearch, definition, type Part } from "./part.ts";
import type { Storage } from "./storage.ts";

/** Holds the signals' values, and turns them and a symbol into a letter for `PREFIX_step`. */
export function signalsPart(storage: Storage, signals: readonly Quantity[], alphabet: Alphabet): Part {
  const { prefix, self } = storage;
  const upper = prefix.toUpperCase();
  const count = `${upper}_NUM_SIGNALS`;
  storage.heading(
    "The combinations of values that occur, in order, and for each the symbols that can come with it. -1 is no symbol.",
  );
  const combinations = storage.table("combinations", alphabet.values, alphabet.width);
  const [start, symbols] = [
    storage.table("letter_start", alphabet.start),
    storage.table("letter_symbols", alphabet.symbols),
  ];
  const isBoolean = storage.table(
    "is_boolean",
    Int32Array.from(signals, ({ type }) => +(type === "bool")),
  );
  const [held, isRead] = [
    storage.member("values", Infinity, signals.length).at,
    storage.member("is_read", 1).at,
  ];
  const last = alphabet.start.length - 1;
  const helpers = [
    definition(
      `static int ${prefix}_compare(const ${self}, int32_t row)`,
      [
        `int32_t i;
for (i = 0; i < ${count}; i++) {
  if (${combinations}[row][i] != ${held}[i]) return ${combinations}[row][i] < ${held}[i] ? -1 : 1;
}
return 0;`,
      ],
      "Compares a combination with the values that are held.",
    ),
    definition(
      `static int32_t ${prefix}_letter(const ${self}, int symbol)`,
      [
        `int32_t letter, low = 0, high = ${last};`,
        binarySearch(`${prefix}_compare(d, middle) < 0`),
        `if (low == ${last} || ${prefix}_compare(d, low) != 0) return ${alphabet.size};
for (letter = ${start}[low]; letter < ${start}[low + 1]; letter++) {
  if (${symbols}[letter] == symbol) return letter;
}
return ${alphabet.size};`,
      ],
      `The number of an observation among those that the plant can show, or ${alphabet.size} for any other.`,
    ),
    definition(
      `static bool ${prefix}_hold(${self}, const int32_t *values)`,
      [
        `int32_t i;
bool is_new = !${isRead};
for (i = 0; i < ${count}; i++) {
  int32_t value = ${isBoolean}[i] && values[i] != 0 ? 1 : values[i];
  is_new = is_new || value != ${held}[i];
  ${held}[i] = value;
}
${isRead} = 1;
return is_new;`,
      ],
      "Keeps the values, and tells whether they are new.",
    ),
  ];
  const exported = [
    definition(`bool ${prefix}_read(${self}, const int32_t *values)`, [
      `return ${prefix}_hold(d, values) && ${prefix}_step(d, ${prefix}_letter(d, -1));`,
    ]),
    definition(`bool ${prefix}_observe_with(${self}, int symbol, const int32_t *values)`, [
      `if (symbol < 0 || symbol >= ${upper}_NUM_SYMBOLS || !${isRead}) return false;`,
      `(void)${prefix}_hold(d, values);`,
      `return ${prefix}_step(d, ${prefix}_letter(d, symbol));`,
    ]),
    definition(`bool ${prefix}_observe(${self}, int symbol)`, [
      `return ${prefix}_observe_with(d, symbol, ${held});`,
    ]),
  ];
  return { helpers, reset: [`${isRead} = 0;`], step: [], exported };
}
