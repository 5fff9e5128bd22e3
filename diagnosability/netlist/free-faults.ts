import type { Budget } from "../../automata/budget.ts";
import { lowestBit } from "../../automata/graph/int-list.ts";
import {
  AND,
  hasFlipFlops,
  OR,
  operandsOf,
  type Netlist,
  type Session,
} from "../../automata/model/netlist.ts";
import { DIAGNOSING, inLanes, lanesOf, type Lanes, type Misfit } from "./simulator.ts";

/** For each wire, the last gate that all its paths to an output or a flip-flop pass, which may be itself. */
export function dominatorsOf(netlist: Netlist): Int32Array {
  const { names, outputs, inputCount, firstGate } = netlist;
  const [NONE, SHARED] = [-1, -2];
  const dominators = new Int32Array(names.length).fill(NONE);
  for (const wire of outputs) dominators[wire] = SHARED;
  for (let wire = inputCount; wire < firstGate; wire++) dominators[operandsOf(netlist, wire)[0]] = SHARED;
  for (let wire = names.length - 1; wire >= inputCount; wire--) {
    if (dominators[wire] === SHARED) dominators[wire] = wire;
    if (dominators[wire] === NONE || wire < firstGate) continue;
    for (const operand of operandsOf(netlist, wire))
      dominators[operand] =
        dominators[operand] === NONE || dominators[operand] === dominators[wire] ? dominators[wire] : SHARED;
  }
  return dominators.fill(NONE, 0, inputCount);
}

/**
 * Tells whether some gates that may give either value can explain a log. It tries their values one gate after another,
 * with the rest unknown, so a wrong choice is dropped as soon as it shows.
 */
export class FreeFaults {
  readonly #netlist: Netlist;
  readonly #sessions: readonly Session[];
  readonly #budget: Budget;
  /** For each wire: the lanes in which it can be 0, and those in which it can be 1. */
  readonly #can: Int32Array;
  /** For each wire: 0 if it is sound, and else a bit for each value that it is allowed. */
  readonly #allowed: Uint8Array;
  readonly #batches: readonly Lanes[];

  /** A healthy circuit fits none of the sessions. */
  constructor(netlist: Netlist, sessions: readonly Session[], budget: Budget) {
    this.#netlist = netlist;
    this.#sessions = sessions;
    this.#budget = budget;
    this.#batches = hasFlipFlops(netlist) ? [] : inLanes(netlist, sessions);
    this.#can = new Int32Array(2 * netlist.names.length);
    this.#allowed = new Uint8Array(netlist.names.length);
  }

  misfit(gates: readonly number[]): Misfit | undefined {
    const sorted = gates.toSorted((a, b) => a - b);
    if (hasFlipFlops(this.#netlist)) {
      for (const session of this.#sessions) {
        const row = this.#follow(session, sorted);
        if (row >= 0) return { session, row };
      }
      return undefined;
    }
    for (const [word, lanes] of this.#batches.entries()) {
      let open = lanes.used;
      this.#explore(
        lanes,
        sorted,
        () => open,
        (fitting) => (open &= ~fitting),
      );
      if (open !== 0) return { session: this.#sessions[32 * word + lowestBit(open)], row: 0 };
    }
    return undefined;
  }

  /** Every diagnosis that has, for each of some dominators that fit, that gate or one behind it. */
  *expand(dominators: readonly number[], behind: ReadonlyMap<number, readonly number[]>): Iterable<number[]> {
    // A dominator can do all that a gate behind it can, so a gate that fails beside dominators fails beside any.
    const options = dominators.map((top, place) =>
      (behind.get(top) ?? []).filter((gate) => gate === top || !this.misfit(dominators.with(place, gate))),
    );
    yield* this.#combine([...dominators], options, 0, 0);
  }

  *#combine(
    gates: number[],
    options: readonly number[][],
    place: number,
    replaced: number,
  ): Iterable<number[]> {
    if (place === gates.length) yield gates;
    for (const gate of options.at(place) ?? []) {
      const isNew = gate !== gates[place];
      const next = gates.with(place, gate);
      if (!isNew || replaced === 0 || !this.misfit(next))
        yield* this.#combine(next, options, place + 1, replaced + +isNew);
    }
  }

  /** Keeps every state that the flip-flops can be in. It gives the row at which there is none, or -1. */
  #follow(session: Session, gates: readonly number[]): number {
    const { inputCount, firstGate, start, operands } = this.#netlist;
    let states = ["0".repeat(firstGate - inputCount)];
    return session.findIndex((row) => {
      const next = new Set<string>();
      for (let first = 0; first < states.length; first += 32) {
        const lanes = lanesOf(
          this.#netlist,
          states.slice(first, first + 32).map((state) => ({ row, state })),
        );
        this.#explore(
          lanes,
          gates,
          () => lanes.used,
          (fitting) => {
            for (let rest = fitting; rest !== 0; rest &= rest - 1) {
              let state = "";
              for (let wire = inputCount; wire < firstGate; wire++)
                state += this.#can[2 * operands[start[wire]] + 1] & rest & -rest ? "1" : "0";
              next.add(state);
              this.#budget.owe(firstGate);
            }
          },
        );
        this.#budget.hold(DIAGNOSING, next.size, next.size * (16 + (firstGate >> 3)));
      }
      states = [...next];
      return states.length === 0;
    });
  }

  /** Tells of each choice of values for some gates, in order, with the wanted lanes that it fits. */
  #explore(
    lanes: Lanes,
    gates: readonly number[],
    wanted: () => number,
    onFit: (lanes: number) => void,
  ): void {
    const allowed = this.#allowed;
    const choose = (depth: number, from: number): void => {
      const fitting = this.#settle(lanes, from) & wanted();
      if (fitting === 0) return;
      if (depth === gates.length) return onFit(fitting);
      for (allowed[gates[depth]] = 1; allowed[gates[depth]] < 3; allowed[gates[depth]]++)
        if (fitting & wanted()) choose(depth + 1, gates[depth]);
    };
    for (const gate of gates) allowed[gate] = 3;
    try {
      choose(0, 0);
    } finally {
      for (const gate of gates) allowed[gate] = 0;
    }
  }

  /** Works out the wires from one on, and gives the lanes in which the outputs can be what was seen. */
  #settle({ sources, seen }: Lanes, from: number): number {
    const { kinds, inverts, start, operands, firstGate, outputs } = this.#netlist;
    const [can, allowed] = [this.#can, this.#allowed];
    for (let wire = from; wire < kinds.length; wire++) {
      let low: number;
      let high: number;
      if (allowed[wire] !== 0) {
        low = -(allowed[wire] & 1);
        high = -(allowed[wire] >> 1);
      } else if (wire < firstGate) {
        high = sources[wire];
        low = ~high;
      } else {
        low = can[2 * operands[start[wire]]];
        high = can[2 * operands[start[wire]] + 1];
        for (let at = start[wire] + 1, kind = kinds[wire]; at < start[wire + 1]; at++) {
          const otherLow = can[2 * operands[at]];
          const otherHigh = can[2 * operands[at] + 1];
          const nextLow =
            kind === AND
              ? low | otherLow
              : kind === OR
                ? low & otherLow
                : (low & otherLow) | (high & otherHigh);
          high =
            kind === AND
              ? high & otherHigh
              : kind === OR
                ? high | otherHigh
                : (low & otherHigh) | (high & otherLow);
          low = nextLow;
        }
        const swap = (low ^ high) & inverts[wire];
        low ^= swap;
        high ^= swap;
      }
      can[2 * wire] = low;
      can[2 * wire + 1] = high;
    }
    this.#budget.spend(1 + ((kinds.length - from) >> 2), DIAGNOSING, 0);
    let wrong = 0;
    for (let i = 0; i < outputs.length; i++)
      wrong |= (seen[2 * i] & ~can[2 * outputs[i]]) | (seen[2 * i + 1] & ~can[2 * outputs[i] + 1]);
    return ~wrong;
  }
}
