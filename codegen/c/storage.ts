import { fingerprint } from "../fingerprint.ts";

const LINE_WIDTH = 100;

/** From the narrowest. Every one converts to `int32_t`, in which the code counts, without a change of value. */
const TYPES = [
  { name: "uint8_t", bytes: 1, least: 0, most: 0xff },
  { name: "int8_t", bytes: 1, least: -0x80, most: 0x7f },
  { name: "uint16_t", bytes: 2, least: 0, most: 0xffff },
  { name: "int16_t", bytes: 2, least: -0x8000, most: 0x7fff },
];
const WIDEST = { name: "int32_t", bytes: 4 };

function typeFor(least: number, most: number): typeof WIDEST {
  return TYPES.find((type) => type.least <= least && most <= type.most) ?? WIDEST;
}

/** A member of the diagnoser's struct. */
export interface Member {
  /** As an expression, through the pointer `d`. */
  readonly at: string;
  readonly type: string;
}

/** The constant tables of a diagnoser and the members of its struct, each in the narrowest type, with their sizes. */
export class Storage {
  readonly prefix: string;
  /** The first parameter of a function. The tag cannot be hidden by a local name, as the type's name could. */
  readonly self: string;
  tableBytes = 0;
  /** The most states of any automaton that is stepped as a set. */
  largestSet = 0;
  readonly #tables: Int32Array[] = [];
  readonly #members: { declaration: string; bytes: number; length: number }[] = [];
  readonly #text: string[] = [];

  constructor(prefix: string) {
    this.prefix = prefix;
    this.self = `struct ${prefix} *d`;
  }

  /** The definitions of the tables. */
  get tables(): string {
    return this.#text.join("\n");
  }

  /** The members from the widest on, and filled up by hand, so that the size is the same under every compiler. */
  get struct(): { members: string[]; bytes: number } {
    const members = this.#members.toSorted((a, b) => b.bytes - a.bytes);
    const used = members.reduce((sum, { bytes, length }) => sum + bytes * length, 0);
    const widest = members.at(0)?.bytes ?? 1;
    const spare = Math.max(Math.ceil(used / widest), 1) * widest - used;
    return {
      members: [
        ...members.map(({ declaration }) => declaration),
        ...(spare > 0 ? [`uint8_t unused[${spare}];`] : []),
      ],
      bytes: used + spare,
    };
  }

  fingerprintWith(names: readonly string[]): string {
    return `0x${fingerprint([...names, ...this.struct.members], [], this.#tables).slice(8)}UL`;
  }

  heading(text: string): void {
    this.#text.push(`\n/* ${text} */`);
  }

  /** Defines a table, of two dimensions if it has a row length, and gives its name. */
  table(name: string, given: Int32Array, rowLength?: number): string {
    const width = Math.max(rowLength ?? 1, 1);
    // C has no empty array.
    const numbers = given.length > 0 ? given : new Int32Array(width);
    const type = typeFor(
      numbers.reduce((a, b) => Math.min(a, b)),
      numbers.reduce((a, b) => Math.max(a, b)),
    );
    const count = numbers.length / width;
    const body =
      rowLength === undefined
        ? wrapped(numbers, "  ")
        : Array.from(
            { length: count },
            (_, row) => `{${wrapped(numbers.subarray(row * width, (row + 1) * width), "   ")}}`,
          ).join(",\n  ");
    this.#text.push(
      `static const ${type.name} ${this.prefix}_${name}[${count}]${rowLength === undefined ? "" : `[${width}]`} = {\n  ${body}\n};`,
    );
    this.#tables.push(numbers);
    this.tableBytes += type.bytes * numbers.length;
    return `${this.prefix}_${name}`;
  }

  /** Adds a member for numbers from 0 to `most`, or an array of them. */
  member(name: string, most: number, length?: number): Member {
    const { name: type, bytes } = typeFor(0, most);
    const count = Math.max(length ?? 1, 1);
    this.#members.push({
      declaration: `${type} ${name}${length === undefined ? "" : `[${count}]`};`,
      bytes,
      length: count,
    });
    return { at: `d->${name}`, type };
  }
}

function wrapped(numbers: Int32Array, indent: string): string {
  return (numbers.join(", ").match(new RegExp(`\\S.{0,${LINE_WIDTH - 6}}(,|$)|\\S+$`, "g")) ?? []).join(
    `\n${indent}`,
  );
}
