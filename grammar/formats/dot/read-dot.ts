import type { Finding } from "../../../automata/model/errors.ts";
import { addTo } from "../../../automata/model/lists.ts";
import { named, showName, unusedName } from "../../../automata/model/names.ts";
import type { Source, Span } from "../../../automata/model/span.ts";
import { refuseIfTooLarge } from "../../input/input-limits.ts";
import type { Observed } from "../../parse/written.ts";
import { formatError, ImportedAutomaton } from "../imported.ts";
import { asName, labelOfEdge, labelOfNode } from "./dot-labels.ts";
import {
  hasFormOfMoore,
  initialNodes,
  isAccepting,
  isStart,
  markovCaptions,
  mooreCaptions,
  type Caption,
  type LabelledNode,
} from "./dot-states.ts";
import { hasOutput, mealySteps, withoutProbabilities, type LabelledEdge, type Step } from "./dot-steps.ts";
import { parseDot, type DotGraph, type DotNode } from "./parse-dot.ts";

/** How AALpy writes the steps of a pushdown automaton that read its stack. */
const POP = / \/ (pop\(.{1,200}\)|\('[^']*', '[^']*'\))$/s;
/** How `learn` lists what the specifications name, and the machine does not have. */
const UNSEEN = /^[ \t]*\/\/ never seen: ("(?:[^"\\\p{Cc}]|\\["\\bfnrt]|\\u[\da-f]{4})*")[ \t]*$/gmu;
const SILENT = /^(ε|ϵ|τ|tau|eps|epsilon|&epsilon;|&tau;)$/;

/**
 * Reads an automaton in DOT, as AutomataLib and AALpy write it. A file does not say what kind it holds, so that is
 * told from its labels. Where there are outputs, an event is named `input/output`.
 */
export function readDot(source: Source, observe: Observed): ImportedAutomaton {
  const automaton = new ImportedAutomaton({ source, start: 0, end: 0 });
  const graph = parseDot(source);
  const initial = initialNodes(graph, automaton.span);
  const { states, edges } = withLabels(graph, source.file);
  checkExtensions(states, edges, initial.length, automaton.notes);
  const { steps, captions } = interpret(states, edges, automaton);

  const wanted = states.map(
    ({ node, label }, i) => (captions ? captions[i].name : asName(label?.text ?? "")) || node.id,
  );
  const areDistinct = new Set(wanted).size === states.length;
  const stateOf = new Map(
    states.map(({ node }, i) => [node, automaton.addState(areDistinct ? wanted[i] : node.id, node.span)]),
  );
  const indexOf = (node: DotNode): number => stateOf.get(node) ?? 0;
  for (const node of initial) automaton.initial.add(indexOf(node));
  captions?.forEach(({ output = "" }, state) => addTo(automaton.labels, `output.${output}`, state));
  if (new Set(initial.map((node) => captions?.[indexOf(node)].output)).size > 1)
    automaton.notes.push({
      span: initial[0].span,
      message: "the initial states differ in their outputs, but an output is seen only with a step",
      hint: "add one initial state, with a step to each of them",
    });
  if (!captions && steps.every(({ output }) => output === undefined)) {
    automaton.members.set(
      "marked",
      states.flatMap(({ node }, state) => (isAccepting(node) ? state : [])),
    );
    if (!areDistinct)
      automaton.notes.push({
        span: automaton.span,
        message: "the labels of the states repeat, and are read neither as names nor as outputs",
        hint: "a state of a Moore machine has the label `name|output`",
      });
  }

  const eventOf = eventNamer(automaton, observe, new Set(steps.map(({ input }) => input)), !captions);
  for (const { edge, input, output = captions?.[indexOf(edge.to)].output } of steps) {
    const event = eventOf({ edge, input, output });
    automaton.transitions.push({ from: indexOf(edge.from), to: indexOf(edge.to), event, span: edge.span });
  }
  for (const [, name] of source.text.matchAll(UNSEEN)) automaton.addUnseen(JSON.parse(name) as string);
  return automaton;
}

function withLabels(
  { name, nodes, edges }: DotGraph,
  file: string,
): { states: LabelledNode[]; edges: LabelledEdge[] } {
  // One default can give a long label to every node and edge.
  refuseIfTooLarge(
    [...nodes, ...edges].reduce((sum, { attributes }) => sum + (attributes.label?.text.length ?? 0), 0),
    `${file}, with its defaults written out,`,
  );
  return {
    states: nodes.filter((node) => !isStart(node)).map((node) => ({ node, label: labelOfNode(node, name) })),
    edges: edges.flatMap((edge) => {
      if (isStart(edge.from)) return [];
      const { style, dir } = edge.attributes;
      const label = labelOfEdge(edge, name);
      if (!label || !/\S/.test(label.text)) {
        // Such an edge only arranges the drawing.
        if (style?.text.includes("invis")) return [];
        throw formatError(
          edge.span,
          "expected an edge with a label",
          'add `[label="input/output"]` or `[label="event"]`',
        );
      }
      if (dir && !["forward", ""].includes(dir.text))
        throw formatError(
          dir.span,
          "with this `dir`, the way that a step goes is unclear",
          "write an edge for each way",
        );
      return { edge, label };
    }),
  };
}

/** The learners write automata with a stack or with timers in the same syntax. */
function checkExtensions(
  states: readonly LabelledNode[],
  edges: readonly LabelledEdge[],
  starts: number,
  notes: Finding[],
): void {
  const hasAccepting = states.some(({ node }) => isAccepting(node));
  const pop = hasAccepting && edges.find(({ label }) => POP.test(label.text));
  if (pop)
    throw formatError(
      pop.edge.span,
      "a pushdown automaton cannot be read",
      "bound its stack, and make that a part of the state",
    );
  const call =
    (hasAccepting || starts > 1) && edges.find(({ edge }) => edge.attributes.style?.text === "bold");
  if (call)
    notes.push({
      span: call.edge.span,
      message: "AutomataLib draws a call of a procedure as a bold edge, but this is read as one step",
      hint: "write the procedure out in its place, or remove `style`",
    });
  const timers = states.find(({ node }) => node.attributes.timers)?.node.attributes.timers;
  if (timers)
    notes.push({ span: timers.span, message: "timers are not modelled", hint: "every path counts as a run" });
}

/** Tells the kind of automaton. It has captions if its states have outputs. */
function interpret(
  states: readonly LabelledNode[],
  edges: readonly LabelledEdge[],
  automaton: ImportedAutomaton,
): { steps: Step[]; captions?: Caption[] } {
  const hasAccepting = states.some(({ node }) => isAccepting(node));
  const outputs = edges.filter(({ label }) => hasOutput(label)).length;
  const moore = mooreCaptions(states, outputs === 0);
  const isMealy = outputs > 0 && (outputs === edges.length || !(moore ?? hasAccepting));
  if (isMealy && moore)
    automaton.notes.push({
      span: states[0].node.span,
      message: "both the edges and the states seem to have outputs, and only those of the edges are read",
      hint: "if this is a Moore machine, take the slashes out of its inputs",
    });
  const written = isMealy
    ? mealySteps(edges)
    : edges.map(({ edge, label }) => ({ edge, input: asName(label.text) }));
  const steps = withoutProbabilities(written, hasAccepting);
  if (steps) automaton.noteProbabilities(steps[0].edge.span);
  if (isMealy) return { steps: steps ?? written };
  if (!steps) return { steps: written, captions: moore };
  // An output can have a slash or a bar of its own.
  return { steps, captions: states.every(hasFormOfMoore) ? moore : markovCaptions(states) };
}

/** Gives a function that declares the event of a step, and gives its name. */
function eventNamer(
  automaton: ImportedAutomaton,
  observe: Observed,
  inputs: ReadonlySet<string | undefined>,
  isOutputOfEdge: boolean,
): (step: Step) => string {
  const eventOf = new Map<string, string>();
  const taken = new Set<string>();
  return ({ edge: { span }, input, output }) => {
    const key = JSON.stringify([input, output]);
    const known = eventOf.get(key);
    if (known !== undefined) return known;
    const halves = [input, output].filter((half) => half !== undefined);
    if (halves.length === 0)
      throw formatError(span, "the states of a Markov chain need labels", "a state's label is its output");
    const event = unusedName(halves.join("/"), taken);
    const symbol = { inputs: input, outputs: output, both: event }[observe];
    if (symbol === undefined)
      throw formatError(span, `this automaton has no ${observe} to observe`, "import it with `observe both`");
    eventOf.set(key, event);
    // An input is refused whole, whatever its output would be.
    const isCommand = halves.length === 2 && observe !== "outputs";
    const control = isCommand ? { controllable: true, command: input } : undefined;
    automaton.events.set(event, { symbol, span, control, doubt: doubtOf(event, input ?? "", inputs, span) });
    if (input !== undefined && output !== undefined) addTo(automaton.eventGroups, `input.${input}`, event);
    if (output !== undefined && isOutputOfEdge) addTo(automaton.eventGroups, `output.${output}`, event);
    return event;
  };
}

/** Drawings have customs that the learners' files do not. */
function doubtOf(
  event: string,
  input: string,
  inputs: ReadonlySet<string | undefined>,
  span: Span,
): Finding | undefined {
  const declare = (keyword: string): string => `\`${keyword} ${showName(event)}\` in a .des file`;
  if (SILENT.test(event))
    return {
      span,
      message: `${named(event)} is read as an observable event`,
      hint: `hide it with ${declare("unobservable")}`,
    };
  const isList =
    input.includes("\\n") ||
    (input.includes(",") && input.split(",").some((part) => inputs.has(part.trim())));
  if (!isList) return undefined;
  return {
    span,
    message: `${named(input)} is read as one name, not as a list`,
    hint: `write an edge for each, or confirm it with ${declare("observable")}`,
  };
}
