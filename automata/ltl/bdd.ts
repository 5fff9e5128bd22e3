/** A Boolean function of the atoms. Equal functions from one `Bdds` are the same number. */
export type Bdd = number;
export const FALSE: Bdd = 0;
export const TRUE: Bdd = 1;

/** A conjunction of atoms and negated atoms. */
export type Cube = readonly { readonly atom: number; readonly positive: boolean }[];

/** Reduced ordered binary decision diagrams (Bryant, 1986), for the labels of Büchi automata. */
export class Bdds {
  readonly #atom: number[] = [Infinity, Infinity];
  readonly #low: Bdd[] = [FALSE, TRUE];
  readonly #high: Bdd[] = [FALSE, TRUE];
  readonly #nodes = new Map<string, Bdd>();
  readonly #choices = new Map<string, Bdd>();
  readonly #onGrowth: (entries: number) => void;

  /** `onGrowth` hears of the size of the tables, and can throw to stop the work. */
  constructor(onGrowth: (entries: number) => void) {
    this.#onGrowth = onGrowth;
  }

  atom(index: number): Bdd {
    return this.#node(index, FALSE, TRUE);
  }

  not(f: Bdd): Bdd {
    return this.#choose(f, FALSE, TRUE);
  }

  and(f: Bdd, g: Bdd): Bdd {
    return f < g ? this.#choose(f, g, FALSE) : this.#choose(g, f, FALSE);
  }

  or(f: Bdd, g: Bdd): Bdd {
    return f < g ? this.#choose(f, TRUE, g) : this.#choose(g, TRUE, f);
  }

  without(f: Bdd, g: Bdd): Bdd {
    return this.#choose(g, FALSE, f);
  }

  /** An irredundant sum of products (Minato, 1993). */
  cubes(f: Bdd): Cube[] {
    return this.#cover(f, f).cubes;
  }

  #cover(least: Bdd, most: Bdd): { cubes: Cube[]; covered: Bdd } {
    if (least === FALSE) return { cubes: [], covered: FALSE };
    if (most === TRUE) return { cubes: [[]], covered: TRUE };
    const atom = Math.min(this.#atom[least], this.#atom[most]);
    const [least0, least1] = this.#branches(least, atom);
    const [most0, most1] = this.#branches(most, atom);
    const off = this.#cover(this.without(least0, most1), most0);
    const on = this.#cover(this.without(least1, most0), most1);
    const left = this.or(this.without(least0, off.covered), this.without(least1, on.covered));
    const either = this.#cover(left, this.and(most0, most1));
    const cubes = [
      ...on.cubes.map((cube) => [{ atom, positive: true }, ...cube]),
      ...off.cubes.map((cube) => [{ atom, positive: false }, ...cube]),
      ...either.cubes,
    ];
    this.#onGrowth(cubes.reduce((sum, { length }) => sum + length, 0));
    return { cubes, covered: this.or(this.#node(atom, off.covered, on.covered), either.covered) };
  }

  /** If `f` then `g` else `h`. */
  #choose(f: Bdd, g: Bdd, h: Bdd): Bdd {
    if (f === TRUE || g === h) return g;
    if (f === FALSE) return h;
    if (g === TRUE && h === FALSE) return f;
    const key = `${f} ${g} ${h}`;
    let result = this.#choices.get(key);
    if (result !== undefined) return result;
    const atom = Math.min(this.#atom[f], this.#atom[g], this.#atom[h]);
    const [f0, f1] = this.#branches(f, atom);
    const [g0, g1] = this.#branches(g, atom);
    const [h0, h1] = this.#branches(h, atom);
    result = this.#node(atom, this.#choose(f0, g0, h0), this.#choose(f1, g1, h1));
    this.#choices.set(key, result);
    this.#onGrowth(this.#choices.size + this.#nodes.size);
    return result;
  }

  #branches(f: Bdd, atom: number): [Bdd, Bdd] {
    return this.#atom[f] === atom ? [this.#low[f], this.#high[f]] : [f, f];
  }

  #node(atom: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    const key = `${atom} ${low} ${high}`;
    let node = this.#nodes.get(key);
    if (node === undefined) {
      this.#nodes.set(key, (node = this.#atom.push(atom) - 1));
      this.#low.push(low);
      this.#high.push(high);
    }
    return node;
  }
}
