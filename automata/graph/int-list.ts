/** Memory that is never written costs nothing, while copying does, so arrays grow fourfold up to this length. */
const LARGEST_QUADRUPLED = 2 ** 22;

/** A copy with room for at least `length` items. The new ones are 0. */
export function grown(array: Int32Array, length = 0): Int32Array {
  const larger = new Int32Array(Math.max(length, array.length * (array.length < LARGEST_QUADRUPLED ? 4 : 2)));
  larger.set(array);
  return larger;
}

export function lowestBit(bits: number): number {
  return 32 - Math.clz32(~bits & ((bits - 1) | 0));
}

/** All 0 between its uses. */
let bitmap = new Int32Array(0);

/** A list of 32-bit integers that grows. Read `items` anew after each `push`. */
export class IntList {
  items: Int32Array = new Int32Array(16);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.items = grown(this.items);
    this.items[this.length++] = item;
  }

  pop(): number {
    return this.items[--this.length];
  }

  get last(): number {
    return this.items[this.length - 1];
  }

  /** The items, without a copy. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  /** Sorts the items and drops repeats. */
  makeSet(): void {
    const { items, length } = this;
    if (length > 24 && this.#makeDenseSet()) return;
    if (length > 24) this.view().sort();
    else insertionSort(items, length);
    let kept = Math.min(length, 1);
    for (let i = 1; i < length; i++) if (items[i] !== items[kept - 1]) items[kept++] = items[i];
    this.length = kept;
  }

  /** Where the items are small numbers, a pass over a bitmap is several times as quick as sorting. */
  #makeDenseSet(): boolean {
    const { items, length } = this;
    let all = 0;
    for (let i = 0; i < length; i++) all |= items[i];
    const words = (all >>> 5) + 1;
    if (all < 0 || words > 4 * length) return false;
    if (words > bitmap.length) bitmap = new Int32Array(2 * words);
    const bits = bitmap;
    for (let i = 0; i < length; i++) bits[items[i] >> 5] |= 1 << items[i];
    let kept = 0;
    for (let word = 0; word < words; word++) {
      for (let rest = bits[word]; rest !== 0; rest &= rest - 1) items[kept++] = word * 32 + lowestBit(rest);
      bits[word] = 0;
    }
    this.length = kept;
    return true;
  }
}

/** Much quicker than the built-in sort on the few edges that most nodes have. */
function insertionSort(items: Int32Array, length: number): void {
  for (let i = 1; i < length; i++) {
    const item = items[i];
    let at = i;
    for (; at > 0 && items[at - 1] > item; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}

export function identityMap(length: number): Int32Array {
  const map = new Int32Array(length);
  for (let i = 0; i < length; i++) map[i] = i;
  return map;
}
