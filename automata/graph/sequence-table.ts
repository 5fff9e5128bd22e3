import { grown, IntList } from "./int-list.ts";
import { mix } from "./pair-table.ts";

/** Numbers sequences of integers 0, 1, 2... in the order in which they are first seen. */
export class SequenceTable {
  /** The sequences one after another. Sequence `id` runs from `start[id]` to `start[id + 1]`. */
  items: Int32Array = new Int32Array(64);
  start: Int32Array = new Int32Array(16);
  size = 0;
  readonly #hashes = new IntList();
  #slots: Int32Array = new Int32Array(16).fill(-1);

  get itemCount(): number {
    return this.start[this.size];
  }

  view(id: number): Int32Array {
    return this.items.subarray(this.start[id], this.start[id + 1]);
  }

  /** The number of the sequence made of the first `length` items of `sequence`. */
  idOf(sequence: Int32Array, length: number): number {
    let hash = length;
    for (let i = 0; i < length; i++) hash = mix(hash, sequence[i]);
    const slots = this.#slots;
    const hashes = this.#hashes.items;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (let id = slots[slot]; id >= 0; id = slots[slot]) {
      if (hashes[id] === hash && this.#equals(id, sequence, length)) return id;
      slot = (slot + 1) & mask;
    }
    slots[slot] = this.size;
    this.#append(sequence, length, hash);
    return this.size - 1;
  }

  #equals(id: number, sequence: Int32Array, length: number): boolean {
    const start = this.start[id];
    if (this.start[id + 1] - start !== length) return false;
    for (let i = 0; i < length; i++) if (this.items[start + i] !== sequence[i]) return false;
    return true;
  }

  #append(sequence: Int32Array, length: number, hash: number): void {
    const start = this.itemCount;
    if (start + length > this.items.length) this.items = grown(this.items, start + length);
    for (let i = 0; i < length; i++) this.items[start + i] = sequence[i];
    if (++this.size === this.start.length) this.start = grown(this.start);
    this.start[this.size] = start + length;
    this.#hashes.push(hash);
    if (this.size * 2 > this.#slots.length) this.#rehash();
  }

  #rehash(): void {
    const slots = (this.#slots = new Int32Array(this.#slots.length * 2).fill(-1));
    const mask = slots.length - 1;
    for (let id = 0; id < this.size; id++) {
      let slot = this.#hashes.items[id] & mask;
      while (slots[slot] >= 0) slot = (slot + 1) & mask;
      slots[slot] = id;
    }
  }
}
