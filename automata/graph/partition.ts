import { identityMap, type IntList } from "./int-list.ts";

/** A partition of the numbers below a size into blocks that can be split. It starts as one block. */
export class Partition {
  readonly blockOf: Int32Array;
  /** The members, block by block. */
  readonly #members: Int32Array;
  readonly #placeOf: Int32Array;
  readonly #start: Int32Array;
  readonly #end: Int32Array;
  #blockCount = 1;

  constructor(size: number) {
    this.blockOf = new Int32Array(size);
    this.#members = identityMap(size);
    this.#placeOf = identityMap(size);
    this.#start = new Int32Array(size);
    this.#end = new Int32Array(size);
    this.#end[0] = size;
  }

  /** Splits some members of one block from the rest of it. The smaller part moves to a new block. */
  separate(group: IntList, onMove: (member: number) => void): void {
    const block = this.blockOf[group.items[0]];
    const start = this.#start[block];
    const middle = start + group.length;
    const end = this.#end[block];
    if (middle === end) return;
    for (let i = 0; i < group.length; i++) this.#swap(start + i, this.#placeOf[group.items[i]]);
    const added = this.#blockCount++;
    const [front, back] = middle - start <= end - middle ? [added, block] : [block, added];
    this.#start[front] = start;
    this.#end[front] = this.#start[back] = middle;
    this.#end[back] = end;
    for (let place = this.#start[added]; place < this.#end[added]; place++) {
      this.blockOf[this.#members[place]] = added;
      onMove(this.#members[place]);
    }
  }

  #swap(a: number, b: number): void {
    const members = this.#members;
    const moved = members[a];
    members[a] = members[b];
    members[b] = moved;
    this.#placeOf[members[a]] = a;
    this.#placeOf[moved] = b;
  }
}
