import { counted } from "../../automata/model/names.ts";
import type { EstimatorMachine } from "../../diagnosability/machine.ts";
import type { SpecSummary } from "../diagnoser.ts";
import { COLUMN_OF_LETTER } from "./signal-runtime.ts";
import { writeArrays } from "./write-machines.ts";
import type { Addition, Workings } from "./write-module.ts";
import { writeLetters } from "./write-signals.ts";

// What a module has for a model with estimates. Text between « and » is TypeScript only.

export function estimatorTypes(summaries: readonly SpecSummary[]): Addition {
  return {
    summaries,
    list: {
      name: "estimated",
      type: "Estimate",
      comment: "The conditions that are estimated.",
      items: summaries.map(({ name }) => name),
    },
    methods: `  /**
   * The one best guess at each estimate. It is null before any first reading, and from when no run that the estimator
   * kept fits the observations until \`reset\`. The object is frozen, and is the same one whenever the values are.
   */
  estimates(): Readonly<Record<Estimate, boolean>> | null;`,
  };
}

const ANSWERS = `/** For each row of \`ESTIMATOR.rows\`: its estimates. */
function listAnswers()«: Readonly<Record<Estimate, boolean>>[]» {
  const distinct = new Map«<string, Readonly<Record<Estimate, boolean>>>»();
  return Array.from({ length: ESTIMATOR.rows.length / CONDITIONS }, (_, row) => {
    const values = ESTIMATOR.rows.subarray(row * CONDITIONS, row * CONDITIONS + estimated.length);
    const answer = distinct.get(values.join()) ?? Object.create(Object.prototype);
    estimated.forEach((name«: string», i«: number») =>
      Object.defineProperty(answer, name, { value: values[i] === 1, enumerable: true }),
    );
    distinct.set(values.join(), Object.freeze(answer));
    return answer;
  });
}

/** The first of a state's edges whose symbol is not below the given one. */
function firstEstimatorEdge(state«: number», symbol«: number»)«: number» {
  let edge = ESTIMATOR.edgeStart[state]«!»;
  for (let high = ESTIMATOR.edgeStart[state + 1]«!»; edge < high; ) {
    const middle = (edge + high) >>> 1;
    if (ESTIMATOR.symbols[middle]«!» < symbol) edge = middle + 1;
    else high = middle;
  }
  return edge;
}
`;

const TABLE = `/** A deterministic machine. State 0 comes before the first reading, and -1 is stuck. */
class Estimator« implements Machine» {«
  readonly status = 0;
  state: number;
»
  constructor() {
    this.state = ESTIMATOR.initial[0]«!»;
  }

  step(column«: number»)«: boolean» {
    if (this.state < 0) return false;
    const edge = firstEstimatorEdge(this.state, column);
    const fits = edge < ESTIMATOR.edgeStart[this.state + 1]«!» && ESTIMATOR.symbols[edge] === column;
    this.state = fits ? ESTIMATOR.targets[edge]«!» : -1;
    return false;
  }

  reset()«: void» {
    this.state = ESTIMATOR.initial[0]«!»;
  }

  save()«: number[]» {
    return this.state < 0 ? [] : [this.state];
  }

  load(states«: readonly number[]»)«: boolean» {
    this.state = states[0] ?? -1;
    return states.length <= 1 && this.state < ESTIMATOR.rowOf.length;
  }
}
`;

const SET = `/** The states in which the kept runs end. State 0 comes before the first reading. */
class Estimator« implements Machine» {«
  readonly status = 0;
  private states: Int32Array;
  private spare: Int32Array;
  private count: number;
  /** During a step: 1 for a state that is in the old set, plus 2 if it is in the new one. */
  private readonly marks: Uint8Array;
  /** The conditions now, those at the observation before, and then the gates. */
  private readonly wires: Uint8Array;
»
  constructor() {
    this.states = new Int32Array(ESTIMATOR.rowOf.length);
    this.spare = new Int32Array(ESTIMATOR.rowOf.length);
    this.marks = new Uint8Array(ESTIMATOR.rowOf.length);
    this.wires = new Uint8Array(2 * CONDITIONS + ESTIMATOR.gates.length / 3);
    this.count = 0;
    this.reset();
  }

  /** One of the states, which all have the same estimates, or -1 when stuck. */
  get state()«: number» {
    return this.count > 0 ? this.states[0]«!» : -1;
  }

  step(column«: number»)«: boolean» {
    if (this.count === 0) return false;
    const { states, spare, marks } = this;
    const { edgeStart, symbols, targets } = ESTIMATOR;
    this.setWires(CONDITIONS);
    let count = this.count;
    let found = 0;
    for (let i = 0; i < count; i++) marks[states[i]«!»] = 1;
    for (let i = 0; i < count; i++) {
      const end = edgeStart[states[i]«!» + 1]«!»;
      for (let edge = edgeStart[states[i]«!»]«!»; edge < end && symbols[edge]«!» < 0; edge++) {
        if ((marks[targets[edge]«!»]«!» & 1) === 0) states[count++] = targets[edge]«!»;
        marks[targets[edge]«!»] = marks[targets[edge]«!»]«!» | 1;
      }
      for (let edge = firstEstimatorEdge(states[i]«!», column); edge < end && symbols[edge] === column; edge++) {
        if ((marks[targets[edge]«!»]«!» & 2) === 0) spare[found++] = targets[edge]«!»;
        marks[targets[edge]«!»] = marks[targets[edge]«!»]«!» | 2;
      }
    }
    for (let i = 0; i < count; i++) marks[states[i]«!»] = 0;
    for (let i = 0; i < found; i++) marks[spare[i]«!»] = 0;
    this.states = spare;
    this.spare = states;
    this.count = found;
    this.choose();
    return false;
  }

  reset()«: void» {
    this.states.set(ESTIMATOR.initial);
    this.count = ESTIMATOR.initial.length;
  }

  save()«: number[]» {
    return Array.from(this.states.slice(0, this.count).sort());
  }

  load(states«: readonly number[]»)«: boolean» {
    if (!states.every((state, i) => state < (states[i + 1] ?? this.states.length))) return false;
    this.states.set(states);
    this.count = states.length;
    return true;
  }

  /** For each estimate in turn, keeps the states that have the preferred value, if any has. */
  «private »choose()«: void» {
    const { states, wires } = this;
    const { gates, gateEnd, preferred, rowOf, rows } = ESTIMATOR;
    for (let estimate = 0, gate = 0; estimate < preferred.length && this.count > 1; estimate++) {
      this.setWires(0);
      for (; gate < gateEnd[estimate]«!»; gate++) {
        const inputs = 2 * wires[gates[3 * gate + 1]«!»]«!» + wires[gates[3 * gate + 2]«!»]«!»;
        wires[2 * CONDITIONS + gate] = (gates[3 * gate]«!» >> inputs) & 1;
      }
      let kept = 0;
      for (let i = 0; i < this.count; i++) {
        if (rows[rowOf[states[i]«!»]«!» * CONDITIONS + estimate] === wires[preferred[estimate]«!»]) states[kept++] = states[i]«!»;
      }
      if (kept > 0) this.count = kept;
    }
  }

  «private »setWires(first«: number»)«: void» {
    const start = ESTIMATOR.rowOf[this.state]«!» * CONDITIONS;
    for (let i = 0; i < CONDITIONS; i++) this.wires[first + i] = ESTIMATOR.rows[start + i]«!»;
  }
}
`;

/** `findsColumn` is for a module in which nothing else numbers the observations of a model with signals. */
export function estimatorWorkings(
  { circuit, alphabet, width, ...tables }: EstimatorMachine,
  findsColumn: boolean,
): Workings {
  const arrays = { ...tables, ...circuit };
  const letters = findsColumn ? alphabet : undefined;
  const numbers = [
    ...Object.values(arrays),
    ...(letters ? [letters.values, letters.start, letters.symbols] : []),
  ];
  return {
    stepping: {
      parts: ["estimator"],
      locals: ["const estimator = new Estimator();"],
      lines: [`estimator.step(${letters ? "columnOf(symbol)" : "column"});`],
      methods: [
        "    estimates: () => (estimator.state > 0 ? ANSWERS[ESTIMATOR.rowOf[estimator.state]«!»]«!» : null),",
      ],
    },
    runtime: [letters && `${COLUMN_OF_LETTER}\n${writeLetters(letters)}`, ANSWERS, circuit ? SET : TABLE],
    numbers,
    fingerprinted: numbers,
    data: [
      `// The estimator, with ${counted(tables.rowOf.length, "state")}. A row has 0 or 1 for each condition.`,
      ...writeArrays("ESTIMATOR", arrays),
      `const CONDITIONS = ${width};`,
      "const ANSWERS = listAnswers();\n",
    ],
  };
}
