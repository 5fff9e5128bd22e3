import { certain } from "../graph/shortest-path.ts";
import { bestInput } from "./best-input.ts";
import { stateAfter, surpriseIn, type Ask, type Hypothesis } from "./hypothesis.ts";
import { TOP, UNASKED, type ObservationTree } from "./observation-tree.ts";

/** The states that a node just outside the basis may stand for, among the first `known`. */
interface Candidates {
  states: number[];
  known: number;
}

/**
 * L# (Vaandrager, Garhewal, Rot and Wißmann, 2022). The basis has nodes that are all known to differ, and each child of
 * one is asked about until it can be only one of them, or none.
 */
export class Learner {
  readonly #tree: ObservationTree;
  readonly #ask: Ask;
  readonly #basis = [TOP];
  readonly #stateOf = new Map([[TOP, 0]]);
  readonly #frontier = new Map<number, Candidates>();

  constructor(tree: ObservationTree, ask: Ask) {
    this.#tree = tree;
    this.#ask = ask;
  }

  get stateCount(): number {
    return this.#basis.length;
  }

  /** A machine that agrees with the whole tree. */
  async hypothesis(): Promise<Hypothesis> {
    for (;;) {
      while (await this.#settleFrontier());
      const hypothesis = this.#build();
      const surprise = surpriseIn(this.#tree, hypothesis);
      if (surprise === UNASKED) return hypothesis;
      await this.learnFrom(hypothesis, surprise);
    }
  }

  /** Halves the way to a node with an unexpected output, until a node of the frontier is seen to differ from its state. */
  async learnFrom(hypothesis: Hypothesis, surprise: number): Promise<void> {
    const tree = this.#tree;
    const differs = (inputs: readonly number[], node: number): number[] | undefined =>
      tree.witness(node, this.#basis[stateAfter(hypothesis, inputs)]);
    const all = tree.inputsTo(surprise);
    let node = certain(tree.path(surprise).find((one, index) => differs(all.slice(0, index + 1), one)));
    for (;;) {
      const [path, inputs] = [tree.path(node), tree.inputsTo(node)];
      const outside = path.findIndex((one) => !this.#stateOf.has(one)) + 1;
      if (outside === 0 || outside === path.length) return;
      const half = (outside + path.length) >> 1;
      const [head, witness] = [inputs.slice(0, half), certain(differs(inputs, node))];
      const moved = await this.#follow(this.#basis[stateAfter(hypothesis, head)], inputs.slice(half));
      await this.#follow(moved, witness);
      node = differs(head, path[half - 1]) ? path[half - 1] : moved;
    }
  }

  /** Tells whether the basis grew. */
  async #settleFrontier(): Promise<boolean> {
    const before = this.#basis.length;
    // What a counterexample has shown comes first, so that the others are told from it in the same query.
    for (const node of this.#frontier.keys()) if (this.#candidatesOf(node).length === 0) this.#promote(node);
    for (const parent of this.#basis) {
      for (let input = 0; input < this.#tree.inputCount; input++) {
        const node = this.#tree.child(parent, input) || (await this.#ask(parent, input));
        if (this.#stateOf.has(node)) continue;
        const known = this.#frontier.get(node);
        let states = known?.known === this.#basis.length ? known.states : this.#candidatesOf(node);
        while (states.length > 1) states = await this.#narrow(node, states);
        if (states.length === 0) this.#promote(node);
      }
    }
    return this.#basis.length > before;
  }

  #promote(node: number): void {
    this.#frontier.delete(node);
    this.#stateOf.set(node, this.#basis.push(node) - 1);
  }

  #candidatesOf(node: number): number[] {
    const candidates = this.#frontier.get(node) ?? { states: [], known: 0 };
    this.#frontier.set(node, candidates);
    while (candidates.known < this.#basis.length) candidates.states.push(candidates.known++);
    return (candidates.states = candidates.states.filter(
      (state) => !this.#tree.witness(node, this.#basis[state]),
    ));
  }

  /** Rules out at least one of some states for a node. */
  async #narrow(start: number, states: readonly number[]): Promise<number[]> {
    const tree = this.#tree;
    let [node, rivals] = [start, states.map((state) => this.#basis[state])];
    let plan: number[] = [];
    while (rivals.length > 1) {
      const best = plan.length > 0 ? -1 : bestInput(tree, rivals);
      if (best < 0 && plan.length === 0) plan = tree.witness(rivals[0], rivals[1]) ?? [];
      const input = best < 0 ? plan.shift() : best;
      if (input === undefined) break;
      node = await this.#ask(node, input);
      rivals = rivals
        .map((rival) => tree.child(rival, input))
        .filter((child) => child !== UNASKED && tree.output(child) === tree.output(node));
    }
    const left = this.#candidatesOf(start);
    if (left.length < states.length) return left;
    await this.#follow(start, certain(tree.witness(this.#basis[left[0]], this.#basis[left[1]])));
    return this.#candidatesOf(start);
  }

  async #follow(node: number, inputs: readonly number[]): Promise<number> {
    for (const input of inputs) node = await this.#ask(node, input);
    return node;
  }

  #build(): Hypothesis {
    const [tree, basis] = [this.#tree, [...this.#basis]];
    const { inputCount } = tree;
    const children = basis.flatMap((node) =>
      Array.from({ length: inputCount }, (_, input) => tree.child(node, input)),
    );
    return {
      basis,
      inputCount,
      next: Int32Array.from(
        children,
        (node) => this.#stateOf.get(node) ?? certain(this.#frontier.get(node)).states[0],
      ),
      output: Int32Array.from(children, (node) => tree.output(node)),
    };
  }
}
