import type { Model } from "../../automata/model/model.ts";
import { NO_SYMBOL } from "../../automata/model/observation.ts";
import { positionOf, type Position } from "../../automata/model/span.ts";
import { Corrections } from "../../diagnosability/locate/corrections.ts";
import type { Edit } from "../../diagnosability/locate/edits.ts";
import type { Line, Suspect } from "../../diagnosability/locate/lines.ts";
import type { LogTrials } from "../../diagnosability/locate/log-trials.ts";
import { likeliestFirst, Repairs } from "../../diagnosability/locate/repairs.ts";
import type { Correction, Location } from "./location.ts";

type Change = Correction["changes"][number];

/** What would make some logs fit. Without `wantsAll`, one edit that works spares the search for several changes. */
export function correct(trials: LogTrials, maxChanges: number, wantsAll: boolean): Omit<Location, "specs"> {
  const { model } = trials.lines;
  const unseen = +(model.signals.length === 0);
  const unexplained = trials.explained.flatMap((count, log) =>
    count < trials.logs[log].length ? { log, observation: count - unseen } : [],
  );
  if (unexplained.length === 0) return { corrections: [{ changes: [] }] };

  const known = new Set(
    model.components.flatMap(({ alphabet }) => alphabet.map((event) => model.events[event].symbol)),
  );
  const seen = new Set(
    trials.logs.flatMap((log) => Array.from(new Set(log), (letter) => trials.letters.symbolOf(letter))),
  );
  seen.delete(NO_SYMBOL);
  const missing = Array.from(seen, (symbol) => trials.letters.symbols[symbol]).filter(
    (symbol) => !known.has(symbol),
  );
  if (missing.length > 0) return { corrections: [], unexplained, missing };

  const search = new Corrections(trials);
  const repairs = new Repairs(trials, search);
  const singles = repairs.rank(search.smallest(1, Math.min(maxChanges, 1)));
  const edits = [
    ...singles.flatMap(({ repair }) => repair ?? []),
    ...(maxChanges >= 1 ? repairs.beyond(singles.map(({ suspects }) => suspects[0])) : []),
  ]
    .sort(likeliestFirst)
    .map(({ edits: [edit] }) => describeEdit(model, edit));
  if (singles.length === 0 && edits.length > 0 && !wantsAll) return { unexplained, edits };
  const corrections = (singles.length > 0 ? singles : repairs.rank(search.smallest(2, maxChanges))).map(
    ({ suspects, repair }) => ({
      changes: suspects.map((suspect, index) => describeChange(model, suspect, repair?.edits[index])),
    }),
  );
  if (corrections.length > 0 || edits.length > 0) return { corrections, unexplained, edits };
  return {
    corrections,
    unexplained,
    edits,
    furthest: search.furthest().map((suspect) => describeChange(model, suspect)),
  };
}

export function placeOf({ written }: Line): Position {
  return positionOf(written.span);
}

function describeChange(model: Model, suspect: Suspect, edit?: Edit): Change {
  const tried = edit && { edit: describeEdit(model, edit) };
  if (suspect.kind === "line") return { position: placeOf(suspect), ...tried };
  const { name, states } = model.components[suspect.component];
  return { component: name, state: states[suspect.state], event: model.events[suspect.event].name, ...tried };
}

function describeEdit(
  { components }: Model,
  { summary, line, text, change }: Edit,
): NonNullable<Change["edit"]> {
  const where = line
    ? { position: placeOf(line) }
    : { component: components[change.added[0].component].name };
  return { summary, ...where, ...(text !== undefined && { text }) };
}
