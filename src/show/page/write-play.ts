import type { Model } from "../../../automata/model/model.ts";
import { counted, showName } from "../../../automata/model/names.ts";
import { showSeen } from "../../../automata/model/observation.ts";
import { showChanges, showEvent } from "../../../automata/model/run.ts";
import type { Status } from "../../../diagnosability/machine.ts";
import type { Move, Situation } from "../../../diagnosability/simulation/player.ts";
import type { Renderer } from "../drawings/render-svg.ts";
import { ComponentDrawings } from "./component-drawings.ts";
import { Html, markup, unbroken, type Content } from "./html.ts";

const MOST_CHOICES = 300;
const MOST_STEPS = 100;
const MOST_SEEN = 5;
const STATUS_CLASSES: Record<Status, string> = {
  normal: "good",
  suspect: "noticed",
  fault: "bad",
  unexplained: "same",
};

const nameOf = ({ event, symbol }: Move): string => showEvent(event, symbol === null);

/** The plant as it is being played. A button with `data-key` takes that move. */
export function writePlay(model: Model, situation: Situation, render: Renderer): Html {
  const { taken, choices, isDeadlock } = situation;
  const now = taken.at(-1);
  const offer = (title: string, moves: readonly Move[]): Content =>
    moves.length > 0 &&
    markup`<h3>${title}</h3><div class="moves">${moves.slice(0, MOST_CHOICES).map((move) => writeChoice(move, !now))}</div>${moves.length > MOST_CHOICES && markup`<p>Left out: ${counted(moves.length - MOST_CHOICES, "other")}.</p>`}`;
  if (!now) return markup`${offer("Choose an initial state", choices)}`;
  const [states, values] = [model.components, model.variables].map((some) =>
    some.flatMap(({ name }) => showChanges({ [name]: now.state[name] })),
  );
  const seen = observationsOf(taken).filter(Boolean);
  const listed = (title: string, items: readonly string[]): Content =>
    items.length > 0 && markup`<p>${title}: <code>${unbroken(items)}</code></p>`;
  return markup`<div class="summary"><section>
${isDeadlock && markup`<p>The plant is in a deadlock. From here on it only waits.</p>`}
${choices.length === 0 && markup`<p>Every step from here would be one fault more than the model assumes.</p>`}
${offer(
  "Take a step",
  choices.filter(({ isFailure }) => !isFailure),
)}
${offer(
  "Inject a fault",
  choices.filter(({ isFailure }) => isFailure),
)}
<p class="seen">Seen so far: ${seen.length > MOST_SEEN && "… "}${seen.length > 0 ? seen.slice(-MOST_SEEN).map((one) => markup`<code>${one}</code> `) : "nothing"}</p></section><section>${writeStatuses(model, situation)}</section></div>
<h3>The plant</h3>${listed("Components", states)}${listed("Variables", values)}${listed("Signals", showChanges(now.signals))}
<div class="figures">${writeFigures(model, taken, render)}</div>
<h3>The run, latest step first</h3>${writeHistory(taken)}`;
}

function writeChoice(move: Move, isStart: boolean): Html {
  const { key, changes, isFailure, isRefused } = move;
  return markup`<button data-key="${key}" class="${isFailure ? "bad" : isRefused ? "noticed" : "plain"}">${!isStart && nameOf(move)}<small>${unbroken(changes)}</small>${isRefused && markup`<small>the interlock would refuse this</small>`}</button>`;
}

function writeStatuses({ specs, sites }: Model, { taken, statuses, estimates }: Situation): Content {
  const truthOf = (name: string): string => {
    const step = taken.findIndex(({ faults }) => faults.includes(name));
    return step < 0 ? "not yet" : `in step ${step}`;
  };
  const observers = sites.length > 0 ? sites.map(({ name }) => `${showName(name)} says`) : ["diagnoser says"];
  const isLost = statuses.some((some) => Object.values(some).includes("unexplained"));
  return [
    specs.length > 0 &&
      markup`<h3>Statuses</h3><div class="scroll"><table class="statuses"><thead><tr>${["specification", ...observers, "fault occurred"].map((title) => markup`<th scope="col">${title}</th>`)}</tr></thead>
<tbody>${specs.map(({ name, fault }) => markup`<tr><th scope="row">${showName(name)}</th>${statuses.map((some) => markup`<td class="${STATUS_CLASSES[some[name]]}">${some[name]}</td>`)}<td>${fault && truthOf(name)}</td></tr>`)}</tbody></table></div>`,
    taken.flatMap(({ hazards }, step) =>
      hazards.map(
        (name) =>
          markup`<p class="bad">The hazard <code>${showName(name)}</code> struck in step ${step}.</p>`,
      ),
    ),
    isLost &&
      markup`<p>This run breaks an <code>assume</code> line, so the diagnoser does not expect it.</p>`,
    estimates !== undefined &&
      sites.length === 0 &&
      markup`<p>Estimates: <code>${estimates ? unbroken(showChanges(estimates)) : "stuck"}</code></p>`,
  ];
}

/** Each component, with its state and the transition that led there lit up. */
function writeFigures(model: Model, taken: readonly Move[], render: Renderer): Html[] {
  const drawings = new ComponentDrawings(model);
  const [now, before] = [taken[taken.length - 1], taken.at(-2)];
  const moves = [
    ...drawings.startIn(now.state),
    ...(before ? drawings.movesOf({ ...now, before: before.state }, false) : []),
  ];
  return drawings.figures(render).map(({ markup: figure }, index) => {
    const tags = new Set(moves.flatMap(([component, ...parts]) => (component === index ? parts : [])));
    return new Html(
      figure.replace(/<g class="(?:node|edge) (\w+)/g, (start, tag: string) =>
        tags.has(tag) ? `${start} in-normal` : start,
      ),
    );
  });
}

function observationsOf(taken: readonly Move[]): string[] {
  return taken.map(({ symbol, signals }, step) => showSeen(symbol, signals, taken[step - 1]?.signals));
}

function writeHistory(taken: readonly Move[]): Html {
  const seen = observationsOf(taken);
  const rows = taken.map(
    (move, step) =>
      markup`<tr><th scope="row">${step}</th><td class="${move.isFailure && "bad"}">${step === 0 ? "start" : nameOf(move)}<small>${unbroken(move.changes)}</small></td><td class="symbol">${seen[step]}</td></tr>`,
  );
  return markup`<div class="scroll"><table class="history"><thead><tr><th scope="col">step</th><th scope="col">the plant does</th><th scope="col">the sensors report</th></tr></thead><tbody>${rows.slice(-MOST_STEPS).reverse()}</tbody></table></div>`;
}
