import { quote } from "../source.js";
import { Kind, markOfText } from "./cells.js";
import type { DecimalMark } from "./cells.js";
import type { Table } from "./table.js";

type Place = readonly [row: number, column: number];

/** The first cell of each spelling in some columns. */
function findSpellings(table: Table, columns: readonly number[]): (Place | undefined)[] {
  const { census, sheet, shape } = table;
  const first: (Place | undefined)[] = [];
  for (const column of columns) {
    let isNews = census.count(column, Kind.spelled) > 0;
    for (let kind = Kind.point; kind <= Kind.commaOrGroup; kind++)
      isNews ||= !first[kind] && census.count(column, kind) > 0;
    for (let row = 0; isNews && row < table.rows; row++) {
      const kind = sheet.kind(shape.rows[row], column);
      first[kind === Kind.spelled ? markOfText(table.text(row, column)) : kind] ??= [row, column];
    }
  }
  return first;
}

/** The one decimal mark of some columns. The other mark may part thousands. */
export function findMark(
  table: Table,
  columns: readonly number[],
  given?: DecimalMark,
): DecimalMark {
  const { delimiter, names } = table.shape;
  const first = findSpellings(table, columns);
  const [point, comma] = [first[Kind.point], first[Kind.comma]];
  const [groupPoint, groupComma] = [first[Kind.pointOrGroup], first[Kind.commaOrGroup]];
  const refuse = (place: Place, words: (cell: string) => string): Error =>
    table.error(...place, words(quote(table.text(...place))));

  // Semicolons between cells speak for decimal commas.
  const isPointFirst = point && (!comma || point[0] <= comma[0]);
  const mark =
    given ?? (isPointFirst ? "." : comma || (groupComma && delimiter === ";") ? "," : ".");
  const other =
    mark === "."
      ? (comma ?? (given || names || delimiter === "," || !point ? undefined : groupComma))
      : (point ?? (given || (names && comma) ? undefined : groupPoint));
  if (other) {
    throw refuse(
      other,
      (cell) =>
        `expected a number with the decimal mark "${mark}", found ${cell}. The option "decimal" sets the mark; the other may then part thousands.`,
    );
  }
  const isSure = given ?? point ?? comma;
  const doubt =
    mark === "."
      ? (groupComma ?? (delimiter === ";" && names ? groupPoint : undefined))
      : undefined;
  if (doubt && !isSure) {
    throw refuse(
      doubt,
      (cell) =>
        `the ${doubt === groupComma ? "comma" : "point"} in ${cell} may mark decimals or thousands. Set the option "decimal" to "," or ".".`,
    );
  }
  return mark;
}
