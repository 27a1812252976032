import { quote } from "../source.js";
import { isNumber } from "./cells.js";
import type { Table } from "./table.js";

const TOTAL = /^(?:grand |sub)?(?:totals?|sum|summe|gesamt|mean|average):?$/i;
/** Totals are often shown rounded. */
const TOLERANCE = 0.005;

/** Throws if the last row is called a total and is the sum or mean of the others, which would distort any fit. */
export function checkTotals(table: Table, columns: readonly number[]): void {
  const { sheet, shape, options } = table;
  const last = table.rows - 1;
  if (last < 2 || !shape.delimiter || options.footer !== undefined) return;
  const label = table.text(last, table.labelColumn ?? 0);
  if (!TOTAL.test(label)) return;
  const has = (row: number, column: number): boolean =>
    isNumber(sheet.kind(shape.rows[row], column));
  const addsUp = (column: number): boolean => {
    if (!has(last, column)) return false;
    let sum = 0;
    for (let row = 0; row < last; row++) if (has(row, column)) sum += table.number(row, column);
    const stated = table.number(last, column);
    return [sum, sum / last].some(
      (value) => Math.abs(value - stated) <= TOLERANCE * Math.abs(stated),
    );
  };
  if (!columns.some(addsUp)) return;
  const message = `the row ${quote(label)} sums up those above it. Set the option "footer" to 1 to leave it out, or to 0 to keep it.`;
  throw table.rowError(last, message);
}
