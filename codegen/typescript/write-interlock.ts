import { counted } from "../../automata/model/names.ts";
import type { InterlockMachine, Network } from "../../diagnosability/machine.ts";
import type { Inputs, SpecSummary } from "../diagnoser.ts";
import { writeArrays } from "./write-machines.ts";
import type { Addition, Workings } from "./write-module.ts";

// What a module has for a model with hazards. Text between « and » is TypeScript only.

export function interlockTypes(commands: readonly string[], summaries: readonly SpecSummary[]): Addition {
  return {
    summaries,
    list: {
      name: "commands",
      type: "Command",
      comment: "The symbols that the interlock can refuse.",
      items: commands,
    },
    methods: `  /**
   * Whether a command may be given now: the plant can obey it, and it cannot lead to a hazard. It changes nothing, so
   * a command that is given must still be observed. An unknown command throws.
   */
  allows(command: Command): boolean;`,
  };
}

const allows = (answer: string): string => `    allows(command) {
      const index = COMMAND_INDICES.get(command);
      if (index === undefined) throw unknown("command", command, commands);
      return ${answer};
    },`;

const COMMAND_INDICES = "const COMMAND_INDICES = indicesOf(commands);\n";

const INTERLOCK = `/** The states of the plant that fit the observations, with those that hidden steps lead to. In a table there is one. */
class Interlock« implements Machine» {«
  readonly status = 0;
  private states: Int32Array;
  private spare: Int32Array;
  private count: number;
  private readonly isFound: Uint8Array;
»
  constructor() {
    const size = INTERLOCK.edgeStart.length - 1;
    this.states = new Int32Array(size);
    this.spare = new Int32Array(size);
    this.isFound = new Uint8Array(size);
    this.count = 0;
    this.reset();
  }

  /** A state's answer has 1 if it can obey the command safely, and 2 if that is dangerous. */
  allows(command«: number»)«: boolean» {
    let answer = 0;
    for (let i = 0; i < this.count; i++) answer |= INTERLOCK.answers[this.states[i]«!» * commands.length + command]«!»;
    return answer === 1;
  }

  step(column«: number»)«: boolean» {
    let found = 0;
    for (let i = 0; i < this.count; i++) found = this.follow(this.states[i]«!», column, found);
    this.settle(found);
    return false;
  }

  reset()«: void» {
    this.isFound[(this.spare[0] = 0)] = 1;
    this.settle(1);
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

  /** Adds the targets of a state's edges with a symbol to those found, and gives their number. */
  «private »follow(state«: number», symbol«: number», found«: number»)«: number» {
    const { edgeStart, symbols, targets } = INTERLOCK;
    const end = edgeStart[state + 1]«!»;
    let edge = edgeStart[state]«!»;
    for (let high = end; edge < high; ) {
      const middle = (edge + high) >>> 1;
      if (symbols[middle]«!» < symbol) edge = middle + 1;
      else high = middle;
    }
    for (; edge < end && symbols[edge] === symbol; edge++) {
      if (this.isFound[targets[edge]«!»] === 0) this.isFound[(this.spare[found++] = targets[edge]«!»)] = 1;
    }
    return found;
  }

  «private »settle(found«: number»)«: void» {
    const { spare } = this;
    for (let i = 0; i < found; i++) found = this.follow(spare[i]«!», -1, found);
    for (let i = 0; i < found; i++) this.isFound[spare[i]«!»] = 0;
    this.spare = this.states;
    this.states = spare;
    this.count = found;
  }
}
`;

export function listedInterlock({ edgeStart, symbols, targets, answers }: InterlockMachine): Workings {
  const arrays = { edgeStart, symbols, targets, answers };
  return {
    stepping: {
      parts: ["interlock"],
      locals: ["const interlock = new Interlock();"],
      lines: ["interlock.step(column);"],
      methods: [allows("interlock.allows(index)")],
    },
    runtime: [COMMAND_INDICES, INTERLOCK],
    numbers: Object.values(arrays),
    fingerprinted: Object.values(arrays),
    data: [
      `// The interlock, with ${counted(edgeStart.length - 1, "state")}`,
      ...writeArrays("INTERLOCK", arrays),
    ],
  };
}

export function networkInterlock({ signals }: Inputs, network: Network): Workings {
  const numbers = Object.values<Int32Array>({ ...network });
  return {
    stepping: {
      parts: ["interlock"],
      locals: ["const interlock = new Belief(INTERLOCK, []);"],
      lines: [`interlock.step(${signals.length > 0 ? "symbol, AFTER" : "column"});`],
      methods: [allows("interlock.canReach(2 * index) && !interlock.canReach(2 * index + 1)")],
    },
    runtime: [COMMAND_INDICES],
    numbers,
    fingerprinted: numbers,
    data: [
      "// The interlock. For each command, `healthy` has where it can be obeyed, and where that is dangerous.",
      ...writeArrays("INTERLOCK", network),
    ],
  };
}
