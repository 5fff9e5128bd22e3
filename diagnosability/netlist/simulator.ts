// A fault is twice its wire, plus the value at which that is stuck.
import type { Budget, Stage } from "../../automata/budget.ts";
import { AND, OR, UNSEEN, type Netlist, type Session, type Vector } from "../../automata/model/netlist.ts";

export const DIAGNOSING: Stage = { doing: "diagnosing the circuit", advice: "lower --max-faults or --limit" };
export const ALL_LANES = -1;
const WIDE = -1;

/** Up to 32 rows, one in each lane: for each input and flip-flop where it is 1, and for each output where it was 0 and 1. */
export interface Lanes {
  readonly used: number;
  readonly sources: Int32Array;
  readonly seen: Int32Array;
}

/** A state has a digit for each flip-flop. */
export function lanesOf(
  { inputCount, firstGate, outputs }: Netlist,
  items: readonly { row: Vector; state?: string }[],
): Lanes {
  const [sources, seen] = [new Int32Array(firstGate), new Int32Array(2 * outputs.length)];
  items.forEach(({ row, state = "" }, lane) => {
    for (let wire = 0; wire < firstGate; wire++)
      sources[wire] |= (wire < inputCount ? row[wire] : +state[wire - inputCount]) << lane;
    for (let i = 0; i < outputs.length; i++)
      if (row[inputCount + i] !== UNSEEN) seen[2 * i + row[inputCount + i]] |= 1 << lane;
  });
  return { used: ALL_LANES >>> (32 - items.length), sources, seen };
}

/** The sessions of a circuit without flip-flops, each of one row, 32 to a word. */
export function inLanes(netlist: Netlist, sessions: readonly Session[]): Lanes[] {
  return Array.from({ length: Math.ceil(sessions.length / 32) }, (_, word) =>
    lanesOf(
      netlist,
      sessions.slice(32 * word, 32 * word + 32).map(([row]) => ({ row })),
    ),
  );
}

/** The first row of a session that some faults cannot explain. */
export interface Misfit {
  readonly session: Session;
  readonly row: number;
}

/** Simulates 32 copies of a circuit at once, each in one bit of a word, and each with its own inputs or faults. */
export class Simulator {
  readonly netlist: Netlist;
  readonly budget: Budget;
  readonly values: Int32Array;
  /** For each wire: the lanes in which it is stuck at 0, and at 1. */
  readonly #stuck: Int32Array;
  readonly #stored: Int32Array;
  /** Most gates have one or two operands, and are quicker without a loop: the first, the last, the kind, and the inversion. */
  readonly #pairs: Int32Array;

  constructor(netlist: Netlist, budget: Budget) {
    this.netlist = netlist;
    this.budget = budget;
    this.values = new Int32Array(netlist.names.length);
    this.#stuck = new Int32Array(2 * netlist.names.length);
    this.#stored = new Int32Array(netlist.firstGate);
    const { kinds, inverts, start, operands } = netlist;
    const pairs = (this.#pairs = new Int32Array(4 * kinds.length));
    for (let wire = netlist.firstGate; wire < kinds.length; wire++) {
      const count = start[wire + 1] - start[wire];
      pairs[4 * wire] = operands[start[wire]];
      pairs[4 * wire + 1] = operands[start[wire + 1] - 1];
      pairs[4 * wire + 2] = count === 1 ? AND : count === 2 ? kinds[wire] : WIDE;
      pairs[4 * wire + 3] = inverts[wire];
    }
  }

  /** Sets the lanes in which a fault is present. */
  inject(fault: number, lanes: number): void {
    this.#stuck[fault] = lanes;
  }

  /** Runs a task with some faults in all lanes. */
  with<Result>(faults: readonly number[], task: () => Result): Result {
    for (const fault of faults) this.inject(fault, ALL_LANES);
    try {
      return task();
    } finally {
      for (const fault of faults) this.inject(fault, 0);
    }
  }

  /** What the flip-flops hold, by wire. */
  get state(): Int32Array {
    return this.#stored;
  }

  reset(): void {
    this.#stored.fill(0);
  }

  /** Works out every wire from the inputs in `values`, or only the gates from one on. */
  settle(from = this.netlist.firstGate): void {
    const { kinds, start, operands, inputCount, firstGate } = this.netlist;
    const [{ values }, stuck] = [this, this.#stuck];
    for (let wire = inputCount; wire < firstGate; wire++)
      values[wire] = (this.#stored[wire] & ~stuck[2 * wire]) | stuck[2 * wire + 1];
    const pairs = this.#pairs;
    for (let wire = from, { length } = kinds; wire < length; wire++) {
      const a = values[pairs[4 * wire]];
      const b = values[pairs[4 * wire + 1]];
      const kind = pairs[4 * wire + 2];
      let value = kind === AND ? a & b : kind === OR ? a | b : a ^ b;
      if (kind === WIDE) {
        value = a;
        for (let at = start[wire] + 1; at < start[wire + 1]; at++) {
          const next = values[operands[at]];
          value = kinds[wire] === AND ? value & next : kinds[wire] === OR ? value | next : value ^ next;
        }
      }
      values[wire] = ((value ^ pairs[4 * wire + 3]) & ~stuck[2 * wire]) | stuck[2 * wire + 1];
    }
    this.budget.spend(1 + (kinds.length >> 3), DIAGNOSING, 0);
  }

  tick(): void {
    const { start, operands, inputCount, firstGate } = this.netlist;
    for (let wire = inputCount; wire < firstGate; wire++)
      this.#stored[wire] = this.values[operands[start[wire]]];
  }

  /** Applies a row to all lanes, and gives those whose outputs differ from it. */
  apply(row: Vector, from?: number): number {
    const { inputCount, outputs } = this.netlist;
    for (let wire = 0; wire < inputCount; wire++) this.values[wire] = -row[wire];
    this.settle(from);
    let wrong = 0;
    for (let i = 0; i < outputs.length; i++)
      if (row[inputCount + i] !== UNSEEN) wrong |= this.values[outputs[i]] ^ -row[inputCount + i];
    return wrong;
  }

  /** Applies a row to each lane, and gives those whose outputs differ from theirs. */
  applyEach({ sources, seen }: Lanes): number {
    const { outputs } = this.netlist;
    this.values.set(sources);
    this.settle();
    let wrong = 0;
    for (let i = 0; i < outputs.length; i++)
      wrong |= (seen[2 * i] & this.values[outputs[i]]) | (seen[2 * i + 1] & ~this.values[outputs[i]]);
    return wrong;
  }

  /** Of some lanes, those that fit the first rows of a session. */
  fitting(session: Session, lanes: number, rows = session.length): number {
    this.reset();
    for (let row = 0; row < rows && lanes !== 0; row++) {
      lanes &= ~this.apply(session[row]);
      this.tick();
    }
    return lanes;
  }

  /** The first row of a session that does not fit, or -1. */
  firstMisfit(session: Session): number {
    this.reset();
    return session.findIndex((row) => {
      const isWrong = this.apply(row) !== 0;
      if (!isWrong) this.tick();
      return isWrong;
    });
  }
}
