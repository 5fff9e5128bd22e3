import { grown } from "./int-list.ts";

export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Numbers pairs of integers 0, 1, 2... in the order in which they are first seen. */
export class PairTable {
  left: Int32Array = new Int32Array(16);
  right: Int32Array = new Int32Array(16);
  size = 0;
  /** Most products have one pair for most left values. Keeping that pair out of the hash saves a cache miss. */
  #firstWithLeft: Int32Array = new Int32Array(16).fill(-1);
  #slots: Int32Array = new Int32Array(16).fill(-1);
  #hashed = 0;

  /** The pair's number. `left` is a small index, and not negative. */
  idOf(left: number, right: number): number {
    if (left >= this.#firstWithLeft.length) this.#firstWithLeft = grown(this.#firstWithLeft, left + 1, -1);
    const first = this.#firstWithLeft[left];
    if (first < 0) return (this.#firstWithLeft[left] = this.#append(left, right));
    return this.right[first] === right ? first : this.#hashedId(left, right);
  }

  #hashedId(left: number, right: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let slot = mix(mix(0, left), right) & mask;
    for (let id = slots[slot]; id >= 0; id = slots[slot]) {
      if (this.left[id] === left && this.right[id] === right) return id;
      slot = (slot + 1) & mask;
    }
    const id = (slots[slot] = this.#append(left, right));
    if (++this.#hashed * 2 > slots.length) this.#rehash();
    return id;
  }

  #append(left: number, right: number): number {
    if (this.size === this.left.length) {
      this.left = grown(this.left, 0);
      this.right = grown(this.right, 0);
    }
    this.left[this.size] = left;
    this.right[this.size] = right;
    return this.size++;
  }

  #rehash(): void {
    const slots = (this.#slots = new Int32Array(this.#slots.length * 2).fill(-1));
    const mask = slots.length - 1;
    for (let id = 0; id < this.size; id++) {
      if (this.#firstWithLeft[this.left[id]] === id) continue;
      let slot = mix(mix(0, this.left[id]), this.right[id]) & mask;
      while (slots[slot] >= 0) slot = (slot + 1) & mask;
      slots[slot] = id;
    }
  }
}
