/** Memory that is never written costs nothing, while copying does, so arrays grow fourfold up to this length. */
const LARGEST_QUADRUPLED = 2 ** 22;

/** A copy with room for at least `length` items. The new ones are 0. */
export function grown(array: Int32Array, length = 0): Int32Array {
  const larger = new Int32Array(Math.max(length, array.length * (array.length < LARGEST_QUADRUPLED ? 4 : 2)));
  larger.set(array);
  return larger;
}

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
    if (length > 24) this.view().sort();
    else insertionSort(items, length);
    let kept = Math.min(length, 1);
    for (let i = 1; i < length; i++) if (items[i] !== items[kept - 1]) items[kept++] = items[i];
    this.length = kept;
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
