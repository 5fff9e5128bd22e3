// One-line mistakes in the text of a model.
const TRANSITION = /^(\s*)([^#]+?) -> (\S+(?: [%+] \S+)*)( : .+?)?( when .+?)?( do .+?)?(\s*#.*)?$/;

/** SplitMix32. It gives a function that picks an item. */
export function picker(seed) {
  return (items) => {
    seed = (seed + 0x9e3779b9) | 0;
    let bits = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return items[((bits ^ (bits >>> 16)) >>> 0) % items.length];
  };
}

/** Gives the text with a mistake, its line and its kind. The result need not differ, nor be a model. */
export function plantMistake(text, pick) {
  const lines = text.split("\n");
  let component = 0;
  const transitions = lines.flatMap((line, index) => {
    if (/^\s*component /.test(line)) component++;
    const parts = !/^\s*(spec|assume|prop) /.test(line) && TRANSITION.exec(line);
    return parts ? { index, component, parts: parts.slice(1, 7).map((part) => part ?? "") } : [];
  });
  const chosen = pick(transitions);
  const [indent, sources, target, events, guard, updates] = chosen.parts;
  const fromAnother = (place) =>
    pick(transitions.filter((one) => one.component === chosen.component)).parts[place];
  const kinds = {
    target: [sources, fromAnother(2), events, guard, updates],
    source: [fromAnother(1), target, events, guard, updates],
    event: [sources, target, fromAnother(3), guard, updates],
    guard: [
      sources,
      target,
      events,
      guard ? pick(["", ` when !(${guard.slice(6)})`]) : fromAnother(4),
      updates,
    ],
    assignment: [sources, target, events, guard, updates ? pick(["", fromAnother(5)]) : fromAnother(5)],
  };
  const kind = pick(Object.keys(kinds));
  const [from, ...rest] = kinds[kind];
  return {
    text: lines.with(chosen.index, `${indent}${from} -> ${rest.join("")}`).join("\n"),
    line: chosen.index + 1,
    kind,
  };
}
