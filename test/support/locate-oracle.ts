// Corrections and seeds from their definitions: every set of suspects, and every sequence of lines.
import { stepsOf, SYMBOLS, UPDATES } from "./random-model.ts";

const product = (lists) =>
  lists.reduce((all, list) => all.flatMap((some) => list.map((item) => [...some, item])), [[]]);
const VALUES = { n: [-1, 0, 1], armed: [false, true] };

/** Each transition of a random model with the number of its line. */
export function linesOf({ components, text }) {
  const numbers = text.split("\n").flatMap((line, index) => (/^ {2}\w+ -> /.test(line) ? index + 1 : []));
  return components.flatMap((component) =>
    component.transitions.map((transition) => ({ component, transition, name: numbers.shift() })),
  );
}

function gapsOf({ components }) {
  return components.flatMap((component) => {
    const { name, states, transitions } = component;
    const alphabet = new Set(transitions.flatMap(({ event }) => event ?? []));
    return product([states, [...alphabet]])
      .filter(([from, event]) => !transitions.some((one) => one.from === from && one.event === event))
      .map(([from, event]) => ({ component, transition: { from, event }, name: `${name} ${from} ${event}` }));
  });
}

function freed({ components }, suspects) {
  return components.map((component) => {
    const own = suspects
      .filter((suspect) => suspect.component === component)
      .map(({ transition }) => transition);
    const assigned = [
      ...new Set(
        component.transitions.flatMap(({ update }) => (update ? Object.keys(UPDATES[update]({})) : [])),
      ),
    ];
    const valuations = product(assigned.map((name) => VALUES[name].map((value) => [name, value]))).map(
      Object.fromEntries,
    );
    const added = product([own, component.states, valuations]).map(([{ from, event }, to, values]) => ({
      from,
      event,
      to,
      values,
    }));
    return {
      ...component,
      transitions: [...component.transitions.filter((one) => !own.includes(one)), ...added],
    };
  });
}

function fits(model, components, logs, anywhere) {
  const known = new Map();
  const steps = (key) => {
    const state = JSON.parse(key);
    if (!known.has(key))
      known.set(
        key,
        stepsOf(components, state).map((step) => [model.seen(state, step), JSON.stringify(step.state)]),
      );
    return known.get(key);
  };
  const closed = (keys, takesAny = false) => {
    const all = new Set(keys);
    for (const key of all)
      for (const [seen, next] of steps(key)) if (seen === null || takesAny) all.add(next);
    return [...all];
  };
  const initial = model.initial.map((state) => JSON.stringify(state));
  return logs.every((log) => {
    let keys = (anywhere ? closed(initial, true) : initial).filter(
      (key) => !model.hasSignals || model.reading(JSON.parse(key)) === log[0],
    );
    for (const wanted of log.slice(+model.hasSignals))
      keys = closed(keys).flatMap((key) =>
        steps(key).flatMap(([seen, next]) => (seen === wanted ? next : [])),
      );
    return keys.length > 0;
  });
}

export function correctionsByBruteForce(model, logs, anywhere) {
  const suspects = [...linesOf(model), ...gapsOf(model)];
  const pairs = suspects.flatMap((one, i) => suspects.slice(0, i).map((other) => [one, other]));
  for (const sets of [[[]], suspects.map((one) => [one]), pairs]) {
    const found = sets.filter((set) => fits(model, freed(model, set), logs, anywhere));
    if (found.length > 0) return found.map((set) => set.map(({ name }) => name));
  }
  return [];
}

/** A log of a model whose transitions have some wrong targets. */
export function randomLog(model, components, random) {
  let state = random.pick(model.initial);
  const log = model.hasSignals ? [model.reading(state)] : [];
  for (let left = 12, steps; left > 0 && (steps = stepsOf(components, state)).length > 0; left--) {
    const step = random.pick(steps);
    log.push(...[model.seen(state, step) ?? []].flat());
    state = step.state;
  }
  return log;
}

/** `truth` has the admissible runs as a graph, whose nodes know whether they are indicators. */
export function seedsByBruteForce(model, { runs }) {
  const lines = linesOf(model);
  const isIndicator = (run) => run.value.correct.length === 0;
  const taken = new Map();
  for (const run of runs.nodes) {
    for (const edge of run.edges) {
      const [{ state }, { event, state: next }] = [runs.stepInto(run), runs.stepInto(edge.to)];
      const marked = (line) =>
        model.components.map((one) => ({
          ...one,
          transitions: one.transitions.map((transition) =>
            transition === line.transition ? { ...transition, values: { isTaken: true } } : transition,
          ),
        }));
      const canMake = (line) =>
        stepsOf(marked(line), state, event in SYMBOLS ? [event] : []).some(
          ({ event: other, state: { isTaken, ...rest } }) =>
            isTaken && other === event && JSON.stringify(rest) === JSON.stringify(next),
        );
      taken.set(
        edge,
        lines.filter((line) => line.transition.event === event && canMake(line)),
      );
    }
  }
  const isSeed = (sequence) => {
    const reached = new Map(runs.starts.map((run) => [`${run.id} 0`, [run, 0]]));
    let isDecisive = false;
    for (const [run, done] of reached.values()) {
      for (const edge of run.edges) {
        const now = done + +taken.get(edge).includes(sequence[done]);
        if (now < sequence.length) reached.set(`${edge.to.id} ${now}`, [edge.to, now]);
        else if (!isIndicator(edge.to)) return false;
        else isDecisive ||= !isIndicator(run);
      }
    }
    return isDecisive;
  };
  const used = lines.filter((line) => [...taken.values()].some((some) => some.includes(line)));
  for (const length of [1, 2, 3]) {
    const seeds = product(Array.from({ length }, () => used)).filter(isSeed);
    if (seeds.length > 0) return seeds.map((seed) => seed.map(({ name }) => name));
  }
  return [];
}
