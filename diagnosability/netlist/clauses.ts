import { kept } from "../../automata/model/lists.ts";
import { AND, OR, operandsOf, type Netlist } from "../../automata/model/netlist.ts";
import type { Solver } from "./solver.ts";

export const TRUE = 1;
export const FALSE = -1;

export function constant(bit: number): number {
  return bit ? TRUE : FALSE;
}

/** Writes gates as clauses (Tseitin). Constants are folded, and equal gates on equal operands are one. */
export class Clauses {
  readonly solver: Solver;
  readonly #known = new Map<string, number>();
  #count = TRUE;

  constructor(solver: Solver) {
    this.solver = solver;
    solver.add([TRUE]);
  }

  variable(): number {
    return ++this.#count;
  }

  and(literals: readonly number[]): number {
    const distinct = new Set(literals);
    distinct.delete(TRUE);
    if (distinct.has(FALSE) || literals.some((one) => distinct.has(-one))) return FALSE;
    const operands = [...distinct].sort((a, b) => a - b);
    if (operands.length <= 1) return operands.at(0) ?? TRUE;
    return kept(this.#known, operands.join(), () => {
      const result = this.variable();
      for (const operand of operands) this.solver.add([-result, operand]);
      this.solver.add([result, ...operands.map((operand) => -operand)]);
      return result;
    });
  }

  or(literals: readonly number[]): number {
    return -this.and(literals.map((one) => -one));
  }

  xor(first: number, second: number): number {
    const [a, b] = [Math.abs(first), Math.abs(second)].sort((x, y) => x - y);
    const sign = Math.sign(first) * Math.sign(second);
    if (a === b || a === TRUE) return sign * (a === b ? FALSE : -b);
    const make = (): number => {
      const result = this.variable();
      for (const x of [1, -1]) for (const y of [1, -1]) this.solver.add([x * a, y * b, -x * y * result]);
      return result;
    };
    return sign * kept(this.#known, `${a}^${b}`, make);
  }

  /**
   * One copy of a circuit for one cycle, from the literals of its inputs and flip-flops. `actual` gives what a gate or
   * flip-flop puts out, from what a sound one would.
   */
  circuit(
    netlist: Netlist,
    sources: readonly number[],
    actual: (wire: number, sound: number) => number,
  ): number[] {
    const { kinds, inverts, inputCount, firstGate } = netlist;
    const wires = sources.map((literal, wire) => (wire < inputCount ? literal : actual(wire, literal)));
    for (let wire = firstGate; wire < kinds.length; wire++) {
      const operands = Array.from(operandsOf(netlist, wire), (operand) => wires[operand]);
      const plain =
        kinds[wire] === AND
          ? this.and(operands)
          : kinds[wire] === OR
            ? this.or(operands)
            : operands.reduce((a, b) => this.xor(a, b));
      wires.push(actual(wire, inverts[wire] ? -plain : plain));
    }
    return wires;
  }

  /** For each number from 1 to `most`: a literal that holds if at least that many of some do (Bailleux and Boufkhad's totaliser). */
  atLeast(literals: readonly number[], most: number): readonly number[] {
    if (literals.length <= 1) return literals;
    const half = literals.length >> 1;
    const [left, right] = [literals.slice(0, half), literals.slice(half)].map((part) => [
      TRUE,
      ...this.atLeast(part, most),
    ]);
    const sums = Array.from({ length: Math.min(most, literals.length) }, () => this.variable());
    left.forEach((a, i) =>
      right.forEach((b, j) => i + j > 0 && i + j <= most && this.solver.add([-a, -b, sums[i + j - 1]])),
    );
    return sums;
  }
}

/** The literals that the flip-flops hold after a cycle. */
export function storedAfter(netlist: Netlist, wires: readonly number[]): number[] {
  const { inputCount, firstGate } = netlist;
  return Array.from(
    { length: firstGate - inputCount },
    (_, i) => wires[operandsOf(netlist, inputCount + i)[0]],
  );
}
