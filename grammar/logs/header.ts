import { tidy, type Vocabulary } from "./vocabulary.ts";

const SURE_HEADING =
  /^((observed|sensor|plant)[ _.-]?)?(symbol|event|observation)s?([ _.-]?(name|type|id))?$/i;
const LIKELY_HEADING = /^(obs|signal|message|action|reading|code|name|value|time|date|timestamp)s?$/i;
export const TIME_HEADING = /(^|[^a-z])(time|date|datetime|timestamp|stamp|ts)($|[^a-z])|^(t|at|when)$|_at$/i;
export const TIME = /\d:\d\d|\d{4}-\d\d-\d\d/;

export function isSymbolHeading(cell: string): boolean {
  return SURE_HEADING.test(cell);
}

export function indexOfName(names: readonly string[], wanted: string): number {
  const exact = names.indexOf(tidy(wanted));
  return exact >= 0 ? exact : names.findIndex((name) => name.toLowerCase() === tidy(wanted).toLowerCase());
}

export function isNumeric(cell: string): boolean {
  return /^[-+[]?\d/.test(cell) || TIME.test(cell);
}

export function countFilled(cells: readonly string[]): number {
  return cells.filter(Boolean).length;
}

/**
 * The index of the header among the first rows of a log, or -1. Whatever stands above it is a title. A row of data
 * must never pass for a header, so it takes good evidence, and the best kind wins.
 */
export function findHeader(
  rows: readonly (readonly string[])[],
  vocabulary: Vocabulary,
  column: string | undefined,
): number {
  const isSymbol = (cell: string): boolean => vocabulary.find(cell) !== undefined;
  const firstWithSymbol = rows.findIndex((cells) => cells.some(isSymbol));
  const candidates = firstWithSymbol < 0 ? rows : rows.slice(0, firstWithSymbol + 1);
  const data = rows.at(firstWithSymbol) ?? [];
  const hasHeading =
    (isHeading: (cell: string) => boolean) =>
    (cells: readonly string[], index: number): boolean => {
      const next = rows.at(index + 1) ?? [];
      const isTitle = countFilled(cells) === 1 && countFilled(next) > 1;
      return (
        !isTitle &&
        !cells.some(isNumeric) &&
        cells.some((cell, at) => isHeading(cell) && !isSymbol(cell) && cell !== next[at])
      );
    };
  const hasLikelyHeading = hasHeading((cell) => LIKELY_HEADING.test(cell) && !vocabulary.resembles(cell));
  const standsOverNumbers = (cells: readonly string[]): boolean =>
    cells.length === data.length &&
    countFilled(cells) > 1 &&
    // Two columns of symbols are an error anyway, which is clearer with their names.
    (data.some((cell, at) => isNumeric(cell) && cells[at] !== "") || data.filter(isSymbol).length > 1) &&
    cells.every((cell, at) => !isNumeric(cell) && !(isSymbol(data[at]) && vocabulary.resembles(cell)));
  const evidence: ((cells: readonly string[], index: number) => boolean)[] = [
    (cells) => column !== undefined && !isNumeric(column) && indexOfName(cells, column) >= 0,
    hasHeading(isSymbolHeading),
    (cells, index) =>
      index !== firstWithSymbol && (standsOverNumbers(cells) || hasLikelyHeading(cells, index)),
  ];
  return evidence.map((test) => candidates.findIndex(test)).find((index) => index >= 0) ?? -1;
}
