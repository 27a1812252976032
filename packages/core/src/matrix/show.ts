import type { Complex } from "../complex.js";
import type { Field } from "../operator/types.js";

/** The key of the method by which Node, Deno and Bun print an object. */
export const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

interface Entries {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly nnz?: number;
}

/** A longer side shows only this many lines at each end. */
const EDGE = 4;
const GAP = -1;

function linesShown(count: number): number[] {
  if (count <= 2 * EDGE + 2) return Array.from({ length: count }, (_, i) => i);
  const first = linesShown(EDGE);
  return [...first, GAP, ...first.map((i) => count - EDGE + i)];
}

const short = (value: number): string => String(Number(value.toPrecision(5)));

/** A heading and a table of the entries, with `.` where `entry` finds none stored. */
export function showMatrix(
  name: string,
  { rows, cols, field, nnz }: Entries,
  entry: (row: number, column: number) => Complex | undefined,
): string {
  const cell = (i: number, j: number): string => {
    if (i === GAP || j === GAP) return i === GAP ? "⋮" : "…";
    const value = entry(i, j);
    if (!value || field === "real") return value ? short(value.re) : ".";
    return `${short(value.re)}${value.im < 0 ? "-" : "+"}${short(Math.abs(value.im))}i`;
  };
  const columns = linesShown(cols);
  const table = linesShown(cols && rows).map((i) => columns.map((j) => cell(i, j)));
  const widths = columns.map((_, j) => Math.max(...table.map((row) => row[j].length)));
  const notes = `${field === "real" ? "" : ", complex"}${nnz === undefined ? "" : `, ${nnz} stored`}`;
  const lines = table.map((row) => row.map((text, j) => text.padStart(widths[j] + 2)).join(""));
  return [`${name} ${rows}×${cols}${notes}`, ...lines].join("\n");
}
