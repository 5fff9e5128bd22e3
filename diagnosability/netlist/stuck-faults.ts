import { lowestBit } from "../../automata/graph/int-list.ts";
import { hasFlipFlops, type Session } from "../../automata/model/netlist.ts";
import { certain } from "../../automata/graph/shortest-path.ts";
import { conflictsOf } from "./conflicts.ts";
import { ALL_LANES, inLanes, type Lanes, type Misfit, type Simulator } from "./simulator.ts";

/** Most faults show within a few cycles, so the survivors are packed into fewer words before the rest is run. */
const FIRST_ROWS = 4;
const GROWTH = 4;
/** Without flip-flops, past this many rows it is quicker to give each lane a row than a fault. */
const ROWS_BY_FAULT = 64;

/**
 * Carries the faults that would flip each wire through the circuit in one pass, a word of them at a time (Alferes et
 * al., "Deductive diagnosis of digital circuits"). A lane holds the wire's value under one fault.
 */
export class StuckFaults {
  readonly simulator: Simulator;
  /** Those that a healthy circuit does not fit come first. */
  readonly sessions: readonly Session[];
  #batches: readonly Lanes[] | undefined;

  constructor(simulator: Simulator, sessions: readonly Session[]) {
    this.simulator = simulator;
    this.sessions = sessions;
  }

  get all(): number[] {
    const { names, inputCount } = this.simulator.netlist;
    return Array.from({ length: 2 * (names.length - inputCount) }, (_, i) => 2 * inputCount + i);
  }

  misfit(faults: readonly number[]): Misfit | undefined {
    const { simulator, sessions } = this;
    return simulator.with(faults, () => {
      for (const session of hasFlipFlops(simulator.netlist) ? sessions : []) {
        const row = simulator.firstMisfit(session);
        if (row >= 0) return { session, row };
      }
      this.#batches ??= hasFlipFlops(simulator.netlist) ? [] : inLanes(simulator.netlist, sessions);
      for (const [word, lanes] of this.#batches.entries()) {
        const wrong = simulator.applyEach(lanes);
        if (wrong !== 0) return { session: sessions[32 * word + lowestBit(wrong)], row: 0 };
      }
      return undefined;
    });
  }

  /** Faults of which every diagnosis that has some others must have one too. Those others are no diagnosis. */
  suspects(given: readonly number[]): readonly number[] {
    const { simulator } = this;
    const wires = given.map((fault) => fault >> 1);
    if (hasFlipFlops(simulator.netlist)) return this.all.filter((fault) => !wires.includes(fault >> 1));
    const [row] = certain(this.misfit(given)).session;
    return simulator.with(given, () => {
      const smallest = conflictsOf(simulator, row, wires).reduce((a, b) => (b.length < a.length ? b : a));
      return smallest.map((wire) => 2 * wire + 1 + simulator.values[wire]);
    });
  }

  /** Of some faults, those that fit every row together with some given ones. */
  completing(given: readonly number[], candidates = this.suspects(given)): readonly number[] {
    return this.simulator.with(given, () => {
      for (const [index, session] of this.sessions.entries()) {
        if (index === ROWS_BY_FAULT && !hasFlipFlops(this.simulator.netlist))
          return candidates.filter((fault) => !this.misfit([fault]));
        for (let rows = FIRST_ROWS, isDone = false; !isDone; rows *= GROWTH) {
          if (candidates.length === 0) return candidates;
          isDone = rows >= session.length || candidates.length <= 32;
          candidates = this.#surviving(candidates, session, isDone ? session.length : rows);
        }
      }
      return candidates;
    });
  }

  /** Every pair that fits, where no single fault does. */
  *pairs(): Iterable<number[]> {
    const tried = new Set<number>();
    for (const first of this.suspects([])) {
      tried.add(first);
      const others = this.suspects([first]).filter((fault) => !tried.has(fault));
      for (const second of this.completing([first], others)) yield [first, second];
    }
  }

  #surviving(faults: readonly number[], session: Session, rows: number): number[] {
    const { simulator } = this;
    const survivors: number[] = [];
    // The faults are in order, so going backwards leaves the gates before each word of them as they were.
    const resumes = !hasFlipFlops(simulator.netlist) && faults.length > 32;
    if (resumes) simulator.apply(session[0]);
    for (let first = (faults.length - 1) & ~31; first >= 0; first -= 32) {
      const count = Math.min(32, faults.length - first);
      for (let lane = 0; lane < count; lane++) simulator.inject(faults[first + lane], 1 << lane);
      const lanes = resumes
        ? ~simulator.apply(session[0], faults[first] >> 1)
        : simulator.fitting(session, ALL_LANES >>> (32 - count), rows);
      for (let lane = count - 1; lane >= 0; lane--) {
        simulator.inject(faults[first + lane], 0);
        if (lanes & (1 << lane)) survivors.push(faults[first + lane]);
      }
    }
    return survivors.reverse();
  }
}
