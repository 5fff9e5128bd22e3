import { grown, IntList } from "../graph/int-list.ts";

export const TOP = 0;
/** The child of a node on an input that was never given there. The top is nobody's child. */
export const UNASKED = 0;

const [PARENT, INPUT, OUTPUT, FIRST_CHILD, SIBLING, ROW, SIZE] = [0, 1, 2, 3, 4, 5, 6];
/** Most nodes have one child. One with more than this gets a row with a place for each input. */
const MOST_LISTED = 3;

/** Everything that a system was seen to do since any reset. A node is a sequence of inputs. */
export class ObservationTree {
  readonly inputCount: number;
  nodeCount = 1;
  #nodes: Int32Array = new Int32Array(16 * SIZE);
  #rows: Int32Array = new Int32Array(0);
  #rowEnd = 1;
  readonly #pairs = new IntList();

  constructor(inputCount: number) {
    this.inputCount = inputCount;
  }

  parent(node: number): number {
    return this.#nodes[node * SIZE + PARENT];
  }

  /** The input, and the output, of the step into a node. */
  input(node: number): number {
    return this.#nodes[node * SIZE + INPUT];
  }

  output(node: number): number {
    return this.#nodes[node * SIZE + OUTPUT];
  }

  firstChild(node: number): number {
    return this.#nodes[node * SIZE + FIRST_CHILD];
  }

  sibling(node: number): number {
    return this.#nodes[node * SIZE + SIBLING];
  }

  child(node: number, input: number): number {
    const nodes = this.#nodes;
    const row = nodes[node * SIZE + ROW];
    if (row !== 0) return this.#rows[row + input];
    let child = nodes[node * SIZE + FIRST_CHILD];
    while (child !== UNASKED && nodes[child * SIZE + INPUT] !== input) child = nodes[child * SIZE + SIBLING];
    return child;
  }

  /** A node is numbered after its parent. */
  add(parent: number, input: number, output: number): number {
    const node = this.nodeCount++;
    if (this.nodeCount * SIZE > this.#nodes.length) this.#nodes = grown(this.#nodes);
    const nodes = this.#nodes;
    nodes[node * SIZE + PARENT] = parent;
    nodes[node * SIZE + INPUT] = input;
    nodes[node * SIZE + OUTPUT] = output;
    nodes[node * SIZE + SIBLING] = nodes[parent * SIZE + FIRST_CHILD];
    nodes[parent * SIZE + FIRST_CHILD] = node;
    if (nodes[parent * SIZE + ROW] !== 0) this.#rows[nodes[parent * SIZE + ROW] + input] = node;
    else this.#addRowIfCrowded(parent);
    return node;
  }

  /** The nodes after `from`, which is an ancestor, up to `node`. */
  path(node: number, from = TOP): number[] {
    const nodes: number[] = [];
    for (; node !== from; node = this.parent(node)) nodes.push(node);
    return nodes.reverse();
  }

  inputsTo(node: number, from = TOP): number[] {
    return this.path(node, from).map((one) => this.input(one));
  }

  /** A shortest sequence of inputs to which two nodes were seen to answer differently. */
  witness(first: number, second: number): number[] | undefined {
    const pairs = this.#pairs;
    pairs.length = 0;
    pairs.push(first);
    pairs.push(second);
    for (let at = 0; at < pairs.length; at += 2) {
      const other = pairs.items[at + 1];
      for (let child = this.firstChild(pairs.items[at]); child !== UNASKED; child = this.sibling(child)) {
        const twin = this.child(other, this.input(child));
        if (twin === UNASKED) continue;
        if (this.output(twin) !== this.output(child)) return this.inputsTo(child, first);
        pairs.push(child);
        pairs.push(twin);
      }
    }
    return undefined;
  }

  #addRowIfCrowded(parent: number): void {
    let count = 0;
    for (let child = this.firstChild(parent); child !== UNASKED; child = this.sibling(child)) count++;
    if (count <= MOST_LISTED) return;
    const row = (this.#nodes[parent * SIZE + ROW] = this.#rowEnd);
    this.#rowEnd += this.inputCount;
    if (this.#rowEnd > this.#rows.length) this.#rows = grown(this.#rows, this.#rowEnd);
    for (let child = this.firstChild(parent); child !== UNASKED; child = this.sibling(child))
      this.#rows[row + this.input(child)] = child;
  }
}
