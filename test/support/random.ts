/** A seeded source of random choices. */
export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(next() * count);
  return {
    below,
    chance: (probability) => next() < probability,
    pick: (items) => items[below(items.length)],
    list: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, (_, i) => make(i)),
  };
}

/** The seeds of a property test. CASES sets how many there are, and FIRST_SEED where they start. */
export function* seeds(count) {
  const first = Number(process.env.FIRST_SEED ?? 0);
  for (let seed = 0; seed < Number(process.env.CASES ?? count); seed++) yield first + seed;
}

/** Adds the case to the message of a failure. */
export function showing(input, test) {
  try {
    return test();
  } catch (error) {
    error.message += `\n\non this input:\n${input}`;
    throw error;
  }
}
