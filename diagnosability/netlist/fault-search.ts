import {
  hasFlipFlops,
  UNSEEN,
  type Netlist,
  type Session,
  type Vector,
} from "../../automata/model/netlist.ts";
import { Clauses, constant, FALSE, storedAfter } from "./clauses.ts";
import type { Misfit } from "./simulator.ts";
import type { Solver } from "./solver.ts";

/** With flip-flops, the rows before a misfit that are written down at first. It doubles each time that row is the misfit. */
const FIRST_WINDOW = 2;
/** Past this many gates in all copies, a wrong proposal is only forbidden. */
const MOST_COPIED = 300_000;

/** What a kind of fault means. A suspect is a fault, or a gate. */
export interface FaultKind {
  readonly suspects: readonly number[];
  /** What a wire carries, from what it would if it were sound. `chosen` has a literal for each suspect. */
  actual(clauses: Clauses, chosen: ReadonlyMap<number, number>, wire: number, sound: number): number;
  misfit(suspects: readonly number[]): Misfit | undefined;
}

/**
 * The solver proposes sets of suspects under a bound on their number, and simulation judges them. A row gets a copy of
 * the circuit only when it refutes a proposal, so most rows of a long log never do.
 */
export class FaultSearch {
  readonly #netlist: Netlist;
  readonly #kind: FaultKind;
  readonly #clauses: Clauses;
  readonly #chosen: ReadonlyMap<number, number>;
  readonly #atLeast: readonly number[];
  /** For each session: how many of its first rows are written down, and what the flip-flops hold after them. */
  readonly #unrolled = new Map<Session, { rows: number; stored: number[] }>();
  readonly #windows = new Map<Vector, number>();
  #copied = 0;

  constructor(netlist: Netlist, kind: FaultKind, solver: Solver, maxFaults: number) {
    this.#netlist = netlist;
    this.#kind = kind;
    const clauses = (this.#clauses = new Clauses(solver));
    this.#chosen = new Map(kind.suspects.map((suspect) => [suspect, clauses.variable()]));
    this.#atLeast = clauses.atLeast([...this.#chosen.values()], maxFaults + 1);
  }

  /** Every diagnosis has one of some suspects. */
  require(conflict: readonly number[]): void {
    this.#clauses.solver.add(conflict.map((suspect) => this.#literal(suspect)));
  }

  /** No further proposal has all of some suspects. */
  forbid(suspects: readonly number[]): void {
    this.#clauses.solver.add(suspects.map((suspect) => -this.#literal(suspect)));
  }

  /** A set of at most some suspects that fits the log. */
  next(size: number): number[] | undefined {
    const { solver } = this.#clauses;
    const bound = size < this.#atLeast.length ? [-this.#atLeast[size]] : [];
    while (solver.solve(bound)) {
      const proposal = this.#kind.suspects.filter((suspect) => solver.holds(this.#literal(suspect)));
      const misfit = this.#kind.misfit(proposal);
      if (!misfit) return proposal;
      if (!this.#writeDown(misfit))
        solver.add(
          [...this.#chosen].map(([suspect, literal]) => (proposal.includes(suspect) ? -literal : literal)),
        );
    }
    return undefined;
  }

  #literal(suspect: number): number {
    return this.#chosen.get(suspect) ?? FALSE;
  }

  /** Tells whether the solver now knows enough not to make the same proposal again. */
  #writeDown({ session, row }: Misfit): boolean {
    const netlist = this.#netlist;
    const { inputCount, firstGate, outputs, names } = netlist;
    const clauses = this.#clauses;
    if (this.#copied > MOST_COPIED && hasFlipFlops(netlist)) return false;
    const known = this.#unrolled.get(session) ?? {
      rows: 0,
      stored: new Array<number>(firstGate - inputCount).fill(FALSE),
    };
    // From a state that may be any, the last rows alone often refute it.
    const window = this.#windows.get(session[row]) ?? FIRST_WINDOW;
    const first = Math.max(known.rows, row + 1 - window);
    const isExact = first === known.rows;
    let stored = isExact ? known.stored : known.stored.map(() => clauses.variable());
    for (const bits of session.slice(first, row + 1)) {
      const sources = [...Array.from(bits.subarray(0, inputCount), constant), ...stored];
      const wires = clauses.circuit(netlist, sources, (wire, sound) =>
        this.#kind.actual(clauses, this.#chosen, wire, sound),
      );
      outputs.forEach(
        (wire, i) =>
          bits[inputCount + i] !== UNSEEN &&
          clauses.solver.add([constant(bits[inputCount + i]) * wires[wire]]),
      );
      stored = storedAfter(netlist, wires);
      this.#copied += names.length;
    }
    if (isExact) this.#unrolled.set(session, { rows: row + 1, stored });
    else this.#windows.set(session[row], 2 * window);
    return isExact;
  }
}
