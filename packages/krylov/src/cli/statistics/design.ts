// The design matrix of a regression on the columns of a table.
import type { DenseMatrix } from "@krylov/dense";
import { describeLabels, distinctNames, quote } from "@krylov/io/internal";
import type { Table } from "@krylov/io/internal";
import { columnView, completeRows, denseZeros, describeDropped, readColumn } from "./cases.js";

/** y ≈ X·β, with a name for each entry of β. */
export interface Design {
  readonly X: DenseMatrix;
  readonly y: Float64Array;
  readonly names: readonly string[];
  readonly target: string;
  readonly hasIntercept: boolean;
  readonly notes: readonly string[];
}

/** A column of X, and how to fill it. */
interface Term {
  readonly name: string;
  fill(out: Float64Array): void;
}

/** Text with more distinct values than this share of its rows names the rows, and does not group them. */
const MOST_DISTINCT = 0.75;

function distinctTexts(table: Table, column: number, rows: Iterable<number>): Set<string> {
  const texts = new Set<string>();
  for (const row of rows) texts.add(table.text(row, column));
  return texts;
}

/** The columns to fit on. A first column of text is one of them if its values repeat. */
function predictorsOf(table: Table, target: number): readonly number[] {
  const isCategory =
    table.labelsAreGuessed &&
    !table.options.columns &&
    distinctTexts(table, 0, table.shape.rows.keys()).size <= MOST_DISTINCT * table.rows;
  return [...(isCategory ? [0] : []), ...table.columns].filter((column) => column !== target);
}

/** A column of ones and zeros for each value of a text column, in alphabetical order. The first may be the base. */
function dummiesOf(
  table: Table,
  column: number,
  rows: readonly number[],
  hasBase: boolean,
): { terms: Term[]; note: string } {
  const name = table.name(column);
  const texts = rows.map((row) => table.text(row, column));
  const levels = [...new Set(texts)].sort(new Intl.Collator("en").compare);
  if (levels.length === rows.length && rows.length > 1) {
    const message = `column ${quote(name)} is text that differs in every row, so it cannot be fitted on. Leave it out with --drop.`;
    throw table.source.error(message, undefined, "invalid-argument");
  }
  const terms = levels.slice(hasBase ? 1 : 0).map((level) => ({
    name: `${name}=${level}`,
    fill: (out: Float64Array) => texts.forEach((text, k) => (out[k] = Number(text === level))),
  }));
  return {
    terms,
    note: `${quote(name)} as dummies${hasBase ? ` against ${quote(levels[0])}` : ""}`,
  };
}

export function buildDesign(
  table: Table,
  key: string,
  hasIntercept: boolean,
  dropMissing: boolean,
): Design {
  const { census, source } = table;
  const target = table.find(key);
  if (census.isText(target))
    throw table.error(
      0,
      target,
      `expected a number to fit, found ${quote(table.text(0, target))}.`,
    );
  const predictors = predictorsOf(table, target);
  const used = [target, ...predictors].sort((a, b) => a - b);
  const marks = table.prepare(used.filter((column) => !census.isText(column)));
  const rows = completeRows(table, used, dropMissing);
  const notes = [
    ...(used.includes(table.labelColumn ?? -1) ? [] : describeLabels(table)),
    ...marks,
    ...describeDropped(table, rows),
  ];

  const groups: Term[][] = hasIntercept
    ? [[{ name: "intercept", fill: (out) => void out.fill(1) }]]
    : [];
  // Dummies for all values add up to ones. Without an intercept, the first text column takes its place.
  let hasOnes = hasIntercept;
  for (const column of predictors) {
    if (census.isText(column)) {
      const { terms, note } = dummiesOf(table, column, rows, hasOnes);
      groups.push(terms);
      notes.push(note);
      hasOnes = true;
    } else
      groups.push([
        { name: table.name(column), fill: (out) => void readColumn(table, column, rows, out) },
      ]);
  }
  const terms = groups.flat();
  if (terms.length === 0)
    throw source.error("no column is left to fit on.", undefined, "invalid-argument");
  const X = denseZeros(rows.length, terms.length);
  terms.forEach(({ fill }, j) => fill(columnView(X, j)));
  const y = readColumn(table, target, rows, new Float64Array(rows.length));
  const names = distinctNames(terms.map(({ name }) => name));
  return { X, y, names, target: table.name(target), hasIntercept, notes };
}
