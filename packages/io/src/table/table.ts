import type { FileSource, KrylovError, KrylovErrorCode } from "@krylov/core";
import type { CsvOptions } from "../csv/options.js";
import { listNames, quote } from "../source.js";
import { isNumber, Kind, valueOfText } from "./cells.js";
import type { DecimalMark } from "./cells.js";
import { Census } from "./census.js";
import { findMark } from "./decimal.js";
import { checkTotals } from "./totals.js";
import { QUOTED } from "./sheet.js";
import type { Sheet } from "./sheet.js";

/** Where a table lies in a sheet. */
export interface Shape {
  /** The records that are its rows. Each has `width` cells or more. */
  readonly rows: Int32Array;
  readonly width: number;
  readonly names?: readonly string[];
  /** The names are the words of a comment, which may be a mere remark. */
  readonly namesAreGuessed?: boolean;
  /** The file says that the first column holds labels. */
  readonly labelled?: boolean;
  readonly title?: string;
  readonly comments?: readonly string[];
  /** The rows that follow an empty one. */
  readonly gaps?: readonly number[];
  /** Absent where the rows are not lines of a text. */
  readonly delimiter?: string;
  readonly notes: readonly string[];
}

/** What stands for a missing value in a column of text, where "none" or "-" may be a category. */
const MISSING_TEXT = /^(?:|NA|N\/A|#N\/A|<NA>|NaN|nan|NULL|null|\?)$/;

/** Names made distinct as pandas does: a, a.1, a.2. A column without one is called by its position. */
export function distinctNames(names: readonly string[]): string[] {
  const repeats = new Map<string, number>();
  return names.map((given, column) => {
    const stem = given.replace(/\s+/g, " ") || String(column + 1);
    let name = stem;
    while (repeats.has(name)) {
      repeats.set(stem, (repeats.get(stem) ?? 0) + 1);
      name = `${stem}.${repeats.get(stem)}`;
    }
    repeats.set(name, 0);
    return name;
  });
}

/** Rows of cells in named and typed columns. A column is known by its position in the file. */
export class Table {
  readonly rows: number;
  readonly census: Census;
  /** The columns that the options ask for, in their order and without the labels. */
  readonly columns: readonly number[];
  readonly labelColumn?: number;
  /** The first column counts as labels only because it is text. */
  readonly labelsAreGuessed: boolean;
  /** The imaginary part of the last number that was read, or undefined if it was real. */
  imaginary: number | undefined;
  private readonly names?: readonly string[];
  private mark: DecimalMark = ".";

  constructor(
    readonly source: FileSource,
    readonly sheet: Sheet,
    readonly shape: Shape,
    readonly options: CsvOptions,
  ) {
    const { rows, width, names, labelled } = shape;
    this.rows = rows.length;
    this.names = names && distinctNames(names);
    const census = (this.census = new Census(sheet, rows, width));
    const chosen = options.columns === undefined ? undefined : this.findAll(options.columns);
    const dropped = new Set(this.findAll(options.drop ?? []));
    const { labels } = options;
    const isFirstFree = !chosen?.includes(0) && (labelled || !dropped.has(0));
    if (typeof labels === "string") this.labelColumn = this.find(labels);
    else if (labels ?? (width > 1 && isFirstFree && (labelled || census.isText(0))))
      this.labelColumn = 0;
    if (labelled && this.labelColumn !== 0 && labels !== false)
      dropped.add(chosen?.includes(0) ? -1 : 0);
    this.labelsAreGuessed = this.labelColumn === 0 && !labelled && labels === undefined;
    const isSpacer = (column: number): boolean => names?.[column] === "" && census.isEmpty(column);
    const all = chosen ?? Array.from({ length: width }, (_, column) => column);
    this.columns = all.filter((c) => c !== this.labelColumn && !dropped.has(c) && !isSpacer(c));
  }

  /** Whether the header has names of its own, and not 0, 1, 2 or V1, V2, V3. */
  get isNamed(): boolean {
    const { names, namesAreGuessed } = this.shape;
    const own = (column: number): boolean =>
      !/^(?:[VX]?\d{0,3}|(?:Var|Column)\d+)$/.test(names?.[column] ?? "");
    return !namesAreGuessed && this.columns.some(own);
  }

  name(column: number): string {
    return this.names?.[column] ?? String(column + 1);
  }

  /** The column of this name, or else of this name in another case, or else at this position from 1. */
  find(key: string | number): number {
    const { names = [], shape } = this;
    const text = String(key).trim();
    if (typeof key === "string" && names.includes(text)) return names.indexOf(text);
    const alike = names.filter((name) => name.toLowerCase() === text.toLowerCase());
    if (typeof key === "string" && alike.length === 1) return names.indexOf(alike[0]);
    if (/^[1-9]\d*$/.test(text) && Number(text) <= shape.width) return Number(text) - 1;
    const known = this.names
      ? `The columns are ${listNames(names)}.`
      : `The table has no header, so its columns are 1 to ${shape.width}.`;
    throw this.source.error(
      `there is no column ${quote(text)}. ${known}`,
      undefined,
      "invalid-option",
    );
  }

  /** Settles the decimal mark of the columns that will be read as numbers, checks their last row, and returns notes. */
  prepare(columns: readonly number[]): string[] {
    this.mark = findMark(this, columns, this.options.decimal);
    checkTotals(this, columns);
    return this.mark === "," ? ["decimal commas"] : [];
  }

  /** An error in one cell. */
  error(row: number, column: number, message: string, code?: KrylovErrorCode): KrylovError {
    const name = this.names ? quote(this.name(column)) : column + 1;
    return this.rowError(row, `in column ${name}, ${message}`, code);
  }

  rowError(row: number, message: string, code?: KrylovErrorCode): KrylovError {
    const { source, sheet, shape } = this;
    if (row >= this.rows) return source.error(message, undefined, code);
    if (shape.delimiter) return source.error(message, sheet.line(shape.rows[row]), code);
    return source.error(`row ${row + 1}: ${message}`, undefined, code);
  }

  text(row: number, column: number): string {
    return this.sheet.text(this.shape.rows[row], column);
  }

  isMissing(row: number, column: number): boolean {
    if (this.sheet.kind(this.shape.rows[row], column) < Kind.missing) return false;
    return !this.census.isText(column) || MISSING_TEXT.test(this.text(row, column));
  }

  /** The label of each row, if the table has them. */
  labels(): string[] | undefined {
    const { labelColumn: column } = this;
    return column === undefined
      ? undefined
      : Array.from({ length: this.rows }, (_, row) => this.text(row, column));
  }

  /** The finite number in a cell. It sets `imaginary`. */
  number(row: number, column: number): number {
    const { sheet } = this;
    const k = sheet.first(this.shape.rows[row]) + column;
    const kind = sheet.kinds[k] & ~QUOTED;
    this.imaginary = undefined;
    if (kind === Kind.unmarked || kind === Kind.point || kind === Kind.comma)
      return sheet.values[k];
    if (kind === Kind.pointOrGroup || kind === Kind.commaOrGroup) {
      const isDecimal = (kind === Kind.pointOrGroup) === (this.mark === ".");
      return isDecimal ? sheet.values[k] : Math.round(1000 * sheet.values[k]);
    }
    const [re, im] = kind === Kind.spelled ? valueOfText(this.text(row, column), this.mark) : [NaN];
    if (!Number.isFinite(re) || !Number.isFinite(im ?? 0)) throw this.notANumber(row, column);
    this.imaginary = im;
    return re;
  }

  private notANumber(row: number, column: number): KrylovError {
    const { shape, options } = this;
    const text = this.text(row, column);
    const kind = this.sheet.kind(shape.rows[row], column);
    if (kind === Kind.spelled || /^[+-]?nan$/i.test(text))
      return this.error(
        row,
        column,
        `expected a finite number, found ${quote(text)}.`,
        "non-finite",
      );
    const isFirst =
      row === 0 && kind < Kind.missing && shape.delimiter && options.header === undefined;
    const hint =
      isFirst && !shape.names
        ? ' If this row is a header, set the option "header".'
        : isFirst && this.sheet.count(shape.rows[0], isNumber) === 0
          ? ' If the line above is a title, the option "skip" passes over it.'
          : column === 0 && shape.width > 1 && kind < Kind.missing
            ? ' If the column labels the rows, set the option "labels" to true.'
            : "";
    return this.error(
      row,
      column,
      `expected a number, found ${text === "" ? "nothing" : quote(text)}.${hint}`,
    );
  }

  private findAll(keys: string | readonly (string | number)[]): number[] {
    const isOneName = typeof keys === "string" && this.names?.includes(keys);
    const list = typeof keys !== "string" ? Array.from(keys) : isOneName ? [keys] : keys.split(",");
    return [...new Set(list.map((key) => this.find(key)))];
  }
}
