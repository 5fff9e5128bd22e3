// Small random models, each as text and as data with a composition of its own.
import { op, randomFormula, showFormula } from "./formulas.ts";

export const SYMBOLS = { a: "a", b: "b", c1: "c", c2: "c", u: null, v: null, f: null, g: null };
const EVENTS = ["a", "a", "b", "b", "c1", "c2", "u", "v", "f", "g", null];
const GUARDS = {
  "n < 1": (state) => state.n < 1,
  "n != 0 & !armed": (state) => state.n !== 0 && !state.armed,
  "armed | P.s0": (state) => state.armed || state.P === "s0",
};
const WAITING = "!enabled(b, v)";
const SIGNALS = {
  "P.s0 | P.s2": (state) => state.P === "s0" || state.P === "s2",
  "!P.s1": (state) => state.P !== "s1",
  Q: (state) => state.Q,
  "2 * n - 1": (state) => 2 * state.n - 1,
  "armed & n < 1": (state) => state.armed && state.n < 1,
};
export const UPDATES = {
  "n := (n + 2) % 3 - 1": (state) => ({ n: ((state.n + 2) % 3) - 1 }),
  "armed := !armed": (state) => ({ armed: !state.armed }),
  "n := -n, armed := n > 0": (state) => ({ n: 0 - state.n, armed: state.n > 0 }),
};

function randomComponent(random, name, size, hasVariables) {
  const states = Array.from({ length: size }, (_, i) => `s${i}`);
  // Mostly forward edges, so that runs commit to a fate and delays get long.
  const target = (i) =>
    states[random.chance(0.65) ? Math.min(i + random.below(3), size - 1) : random.below(size)];
  const transitions = states.flatMap((from, i) =>
    random.list(random.chance(0.08) ? 0 : 1, 3, () => ({
      from,
      to: target(i),
      event: random.pick(EVENTS),
      guard: hasVariables && random.chance(0.2) ? random.pick(Object.keys(GUARDS)) : undefined,
      update:
        hasVariables && name === "P" && random.chance(0.3) ? random.pick(Object.keys(UPDATES)) : undefined,
    })),
  );
  return { name, states, transitions, initial: random.chance(0.2) ? ["s0", "s1"] : ["s0"] };
}

/** A healthy part, and a tail after `f` that looks like it for a while. Random edges alone rarely give a long delay. */
function fadingComponent(random, hasVariables) {
  const component = randomComponent(random, "P", 2 + random.below(2), hasVariables);
  const disguise = () => random.pick(["a", "a", "c1", "c2", "u", null]);
  const tail = random.list(2, 4, (i) => `t${i}`);
  const transitions = [
    ...component.transitions.map((transition) => ({ ...transition, event: disguise() })),
    { from: random.pick(component.states), to: "t0", event: "f" },
    ...tail.flatMap((from, i) => [
      { from, to: tail[i + 1] ?? from, event: tail[i + 1] ? disguise() : "b" },
      ...random.list(0, +random.chance(0.4), () => ({
        from,
        to: random.pick(tail.slice(i)),
        event: disguise(),
      })),
    ]),
  ];
  return { ...component, states: [...component.states, ...tail], transitions };
}

function showComponent({ name, states, initial, transitions }, labels) {
  return [
    `component ${name} {`,
    `  initial ${initial.join(", ")}`,
    `  state ${states.join(", ")}`,
    ...Object.entries(labels).map(([label, carriers]) => `  state ${carriers.join(", ")} : ${label}`),
    ...transitions.map(({ from, to, event, guard, update }) =>
      [`  ${from} -> ${to}`, event && `: ${event}`, guard && `when ${guard}`, update && `do ${update}`]
        .filter(Boolean)
        .join(" "),
    ),
    "}",
  ];
}

export function stepsOf(components, state, events = Object.keys(SYMBOLS)) {
  const passes = (guard) =>
    guard === WAITING
      ? stepsOf(components, state, ["b", "v"]).every(({ event }) => event === null)
      : GUARDS[guard](state);
  const movesOn = ({ name, transitions }, event) =>
    transitions
      .filter((t) => t.from === state[name] && t.event === event && (!t.guard || passes(t.guard)))
      .map((t) => ({ [name]: t.to, ...(t.update && UPDATES[t.update](state)), ...t.values }));
  const steps = components.flatMap((c) =>
    movesOn(c, null).map((change) => ({ event: null, state: { ...state, ...change } })),
  );
  for (const event of events) {
    const participants = components.filter(({ transitions }) => transitions.some((t) => t.event === event));
    if (participants.length === 0) continue;
    const targets = participants.reduce(
      (all, c) => all.flatMap((s) => movesOn(c, event).map((change) => ({ ...s, ...change }))),
      [state],
    );
    steps.push(...targets.map((target) => ({ event, state: target })));
  }
  return [...new Map(steps.map((step) => [JSON.stringify(step), step])).values()];
}

/** What is seen of a model. An observation is a text, which with signals is JSON. Null stands for none. */
export function observer(symbolOf, signalsIn) {
  const hasSignals = Object.keys(signalsIn({})).length > 0;
  const textOf = (symbol, state) =>
    JSON.stringify({ symbol: symbol ?? undefined, signals: signalsIn(state) });
  return {
    symbolOf,
    signalsIn,
    hasSignals,
    reading: (state) => (hasSignals ? textOf(null, state) : null),
    seen: (before, { event, state }) =>
      !hasSignals
        ? symbolOf(event)
        : textOf(symbolOf(event), state) === textOf(null, before)
          ? null
          : textOf(symbolOf(event), state),
  };
}

/** With `rich`, it may have signals, a bound on faults, `enabled` in guards and several initial values. */
export function randomModel(random, rich = false) {
  const hasVariables = random.chance(0.25);
  const size = 2 + random.below(hasVariables ? 3 : 6);
  const components = [
    random.chance(0.4)
      ? fadingComponent(random, hasVariables)
      : randomComponent(random, "P", size, hasVariables),
  ];
  if (random.chance(0.25)) components.push(randomComponent(random, "Q", 2, hasVariables));
  const [{ states }] = components;
  const chance = (probability) => rich && random.chance(probability);
  for (const transition of components.flatMap(({ transitions }) => transitions))
    if (!["b", "v", null].includes(transition.event) && chance(0.08)) transition.guard = WAITING;
  const starts = hasVariables && chance(0.5) ? [0, 1] : [0];
  const signals = Object.keys(SIGNALS).filter(
    (text) =>
      (text === "Q" ? components.length > 1 : hasVariables || text.includes("P")) &&
      (!text.includes("s2") || states.includes("s2")) &&
      chance(0.35),
  );
  const signalsIn = (state) =>
    Object.fromEntries(signals.map((text, i) => [`level${i}`, SIGNALS[text](state)]));
  const bound = chance(0.3) ? random.pick([0, 1, 1, 1, 2]) : undefined;
  const labels = {
    p: random.list(1, 3, () => random.pick(states)),
    q: random.list(1, 3, () => random.pick(states)),
  };
  const known = new Map();
  const steps = (state) => {
    const key = JSON.stringify(state);
    if (!known.has(key)) known.set(key, stepsOf(components, state));
    return known.get(key);
  };
  const conditions = {
    p: (state) => labels.p.includes(state.P),
    q: (state) => labels.q.includes(state.P),
    "P.s1": (state) => state.P === "s1",
    deadlock: (state) => steps(state).length === 0,
    "enabled(a, u)": (state) => steps(state).some(({ event }) => event === "a" || event === "u"),
    ...(hasVariables && { "n >= 0": (state) => state.n >= 0, armed: (state) => state.armed }),
  };
  const atoms = [...Object.keys(conditions), "p", "q", "a", "b", "c1", "u", "f"];
  const atom = () => random.pick(atoms);
  const often = (formula) => op("G", op("F", formula));
  const assumption = () =>
    random.pick([
      () => often(op("|", atom(), atom())),
      () => op("G", op("->", "f", op("F", "b"))),
      () => often(op("|", op("!", "enabled(a, u)"), op("|", "a", "u"))),
      () => op("->", often(atom()), often(atom())),
      () => randomFormula(random, atoms, 2),
    ])();
  const assumptions = random.chance(0.35) ? random.list(1, 2, assumption) : [];
  const specs = {
    broken: op("G", op("!", "f")),
    pattern: op("G", op("->", atom(), randomFormula(random, atoms, 1))),
    free: randomFormula(random, atoms, 2 + random.below(2)),
  };
  const other = bound === undefined ? undefined : random.pick(["g", "q", op("&", "u", op("Y", "p"))]);
  const [first, second] = [op("F", "f"), other && op("F", other)];
  const withinBound = bound < 2 ? [op("!", op(bound === 0 ? "|" : "&", first, second))] : [];
  const text = [
    "observable a, b",
    "observable c1, c2 as c",
    "unobservable u, v, f, g",
    ...(hasVariables ? [`var n : -1..1 = ${starts.join(", ")}`, "var armed : bool = false"] : []),
    ...components.flatMap((component, i) => showComponent(component, i === 0 ? labels : {})),
    ...assumptions.map((formula) => `assume ${showFormula(formula)}`),
    "fault broken : f",
    `spec pattern : ${showFormula(specs.pattern)}`,
    `spec free : ${showFormula(specs.free)}`,
    ...signals.map((text, i) => `signal level${i} = ${text}`),
    ...(other ? [`fault other : ${showFormula(other)}`, `assume at most ${bound} faults`] : []),
  ].join("\n");
  const symbolOf = (event) => SYMBOLS[event] ?? null;
  return {
    text,
    components,
    assumptions: [...assumptions, ...withinBound],
    isBounded: bound !== undefined,
    ...observer(symbolOf, signalsIn),
    specs,
    initial: components
      .reduce(
        (all, { name, initial }) =>
          all.flatMap((state) => initial.map((local) => ({ ...state, [name]: local }))),
        [{}],
      )
      .flatMap((state) => (hasVariables ? starts.map((n) => ({ ...state, n, armed: false })) : state)),
    steps,
    holds: (name, { event, state }) => (name in conditions ? conditions[name](state) : name === event),
  };
}
