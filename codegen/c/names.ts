import { ModelError } from "../../automata/model/errors.ts";
import { named, quote, unusedName } from "../../automata/model/names.ts";

export const DEFAULT_PREFIX = "diagnoser";

/** The prefix alone names a type, so it cannot be a word of C or C++, or of the headers that are included. */
const RESERVED = new RegExp(
  `^(${`alignas alignof and and_eq asm auto bitand bitor bool break case catch char class co_await co_return co_yield compl concept
  const const_cast consteval constexpr constinit continue decltype default delete do double dynamic_cast else enum explicit export
  extern false float for friend goto if inline int linux long main mutable namespace new noexcept not not_eq nullptr operator or or_eq
  private protected public register reinterpret_cast requires restrict return short signed sizeof static static_assert static_cast
  std struct switch template this thread_local throw true try typedef typeid typename typeof typeof_unqual union unix unsigned using
  virtual void volatile while xor xor_eq NULL \\w+_t (U?INT|SIZE|PTRDIFF|WCHAR|WINT|SIG)\\w*_(MIN|MAX|WIDTH|C)`.replace(
    /\s+/g,
    "|",
  )})$`,
);

export function expectPrefix(prefix: string): void {
  const fault = !/^[a-z]\w*$/i.test(prefix)
    ? "is not a name in C"
    : RESERVED.test(prefix)
      ? "is reserved in C or C++"
      : undefined;
  if (fault)
    throw new ModelError([
      {
        message: `the prefix ${named(prefix)} ${fault}`,
        hint: "use a letter and then letters, digits or `_`, as in `pump_diagnoser`",
      },
    ]);
}

/** A name in quotes that can neither end a comment, nor start one, nor hold a trigraph. */
export function inComment(name: string): string {
  return quote(name).replace(
    /(?<=\/)\*|\*(?=\/)|(?<=\?)\?/g,
    (found) => `\\u00${found.charCodeAt(0).toString(16)}`,
  );
}

/** A distinct ending of an identifier for each name. One that C can spell keeps its spelling, unless an earlier one has it. */
export function spell(names: readonly string[]): string[] {
  const taken = new Set<string>();
  const plain = names.map((name) =>
    /^\w+$/.test(name) && !taken.has(name) ? unusedName(name, taken) : undefined,
  );
  const near = (name: string): string =>
    name
      .normalize("NFD")
      .replace(/\p{M}/gu, "")
      .match(/[a-z\d]+/gi)
      ?.join("_") ?? "unnamed";
  return names.map((name, index) => plain[index] ?? unusedName(near(name), taken));
}
