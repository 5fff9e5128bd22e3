import { grown } from "./int-list.ts";

export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Neighbouring left values get neighbouring slots, since searches meet them at about the same time. */
function hashOf(left: number, right: number): number {
  return (mix(mix(0, left >> 3), right) << 3) | (left & 7);
}

/** Odd, so that it reaches every slot, and long enough to leave a group of neighbours. */
const PROBE_STEP = 9;

/** Numbers pairs of integers 0, 1, 2... in the order in which they are first seen. */
export class PairTable {
  left: Int32Array = new Int32Array(16);
  right: Int32Array = new Int32Array(16);
  size = 0;
  /**
   * Most products have one pair for most left values, and keeping that pair out of the hash saves a cache miss.
   * Here and in the slots, a pair is stored as 1 + its number.
   */
  #firstWithLeft: Int32Array = new Int32Array(16);
  #slots: Int32Array = new Int32Array(16);
  #hashed = 0;

  /** The pair's number. `left` is a small index, and not negative. */
  idOf(left: number, right: number): number {
    if (left >= this.#firstWithLeft.length) this.#firstWithLeft = grown(this.#firstWithLeft, left + 1);
    const first = this.#firstWithLeft[left] - 1;
    if (first < 0) return (this.#firstWithLeft[left] = this.#append(left, right)) - 1;
    return this.right[first] === right ? first : this.#hashedId(left, right);
  }

  #hashedId(left: number, right: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let slot = hashOf(left, right) & mask;
    for (let id = slots[slot] - 1; id >= 0; id = slots[slot] - 1) {
      if (this.right[id] === right && this.left[id] === left) return id;
      slot = (slot + PROBE_STEP) & mask;
    }
    slots[slot] = this.#append(left, right);
    if (++this.#hashed * 2 > slots.length) this.#rehash();
    return this.size - 1;
  }

  #append(left: number, right: number): number {
    if (this.size === this.left.length) {
      this.left = grown(this.left);
      this.right = grown(this.right);
    }
    this.left[this.size] = left;
    this.right[this.size] = right;
    return ++this.size;
  }

  #rehash(): void {
    const slots = (this.#slots = new Int32Array(this.#slots.length * 4));
    const mask = slots.length - 1;
    for (let id = 0; id < this.size; id++) {
      if (this.#firstWithLeft[this.left[id]] === id + 1) continue;
      let slot = hashOf(this.left[id], this.right[id]) & mask;
      while (slots[slot] !== 0) slot = (slot + PROBE_STEP) & mask;
      slots[slot] = id + 1;
    }
  }
}
