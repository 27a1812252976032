import type { FileSource } from "@krylov/core";
import { quote } from "../source.js";
import { notANumber } from "../text/numbers.js";
import { CellReader, looksNumeric } from "./cells.js";
import { describesComplex, parseLayout } from "./options.js";
import type { CsvOptions } from "./options.js";
import type { RecordVisitor } from "./records.js";

/** A list of numbers that grows without the limits of an ordinary array. */
class Numbers {
  private array = new Float64Array(64);

  set(k: number, value: number): void {
    if (k >= this.array.length) {
      const grown = new Float64Array(2 * k);
      grown.set(this.array);
      this.array = grown;
    }
    this.array[k] = value;
  }

  get(k: number): number {
    return k < this.array.length ? this.array[k] : 0;
  }
}

/** Whether a row is numbers with a fault among them, which must not pass for a title or a header. */
function hasSlip(cells: string[], numeric: boolean[]): boolean {
  if (cells.length === 1)
    return /^[+-]?[\d.]+\S*$/.test(cells[0]) && !/^\d{4}-\d\d-/.test(cells[0]);
  // An empty corner above row labels, then names or the columns counted off.
  const isName = (cell: string, k: number): boolean =>
    numeric[k + 1] ? cell === String(k + Number(cells[1] === "1")) : cell !== "";
  if (cells[0] === "" && cells.slice(1).every(isName)) return false;
  const numbers = numeric.filter(Boolean).length;
  const words = cells.filter(Boolean).length - numbers;
  return numbers >= words && (numeric[0] || cells[0] === "" || numbers === cells.length - 1);
}

/** Whether the first row of numbers, under this header, starts with a label. */
function startsWithLabel([first, ...rest]: string[], names: string[]): boolean {
  const isWord = /^\p{L}/u.test(first) && !looksNumeric(first);
  // pandas and R leave the header's first cell empty above the labels, and R may leave it out.
  if (names.length === rest.length + 1) return names[0] === "" || isWord;
  return names.length === rest.length && (isWord || names[0] === "V1");
}

/** The numbers of a text, without the title and header above them and the labels beside them. */
export class Table implements RecordVisitor<Table> {
  rows = 0;
  cols = 0;
  /** The names of the columns of numbers, if there is a header. */
  names: string[] = [];
  title: string | undefined;
  isComplex = false;
  /** What the caller said, and what the file says about itself. */
  options: CsvOptions;
  delimiter = ",";
  private readonly re = new Numbers();
  private readonly im = new Numbers();
  private readonly lines = new Numbers();
  private readonly reader: CellReader;
  private above: { cells: string[]; line: number } | undefined;
  private hasLabels = false;
  /** The first label, if only its being a word marks its column as labels. */
  private firstWord: string | undefined;
  /** Where the file has each column, if the header orders them otherwise. */
  private order: number[] = [];
  private skipsHeader: boolean;

  constructor(
    private readonly source: FileSource,
    options: CsvOptions,
  ) {
    this.options = options;
    this.reader = new CellReader(source, options.decimal);
    this.skipsHeader = options.header === true;
  }

  real(row: number, column: number): number {
    return this.re.get(row * this.cols + (this.order[column] ?? column));
  }

  imaginary(row: number, column: number): number {
    return this.im.get(row * this.cols + (this.order[column] ?? column));
  }

  /** Makes these columns the first. */
  bringForward(...columns: number[]): void {
    this.order = [...new Set([...columns, ...Array(this.cols).keys()])];
  }

  lineOf(row: number): number {
    return this.lines.get(row);
  }

  comment(text: string): void {
    if (this.rows > 0) return;
    const given = Object.entries(this.options).filter(([, value]) => value !== undefined);
    this.options = { ...parseLayout(text), ...Object.fromEntries(given) };
    this.isComplex ||= describesComplex(text);
    // numpy.savetxt writes its header as a comment.
    this.names = text
      .slice(1)
      .trim()
      .split(/[\s,;]+/);
  }

  record(cells: string[], line: number): void {
    if (this.rows === 0 && !this.startsData(cells, line)) return;
    const { source, reader, cols } = this;
    if (this.firstWord !== undefined && looksNumeric(cells[0])) {
      throw notANumber(source, this.firstWord, this.lineOf(0));
    }
    const numbers = this.hasLabels ? cells.slice(1) : cells;
    if (numbers.length !== cols) {
      const hint = this.couldBeDecimal(cells)
        ? ' If the comma marks decimals, set the option "decimal" to ",".'
        : "";
      throw source.error(
        `expected ${cols} cells as on line ${this.lineOf(0)}, found ${numbers.length}.${hint}`,
        line,
      );
    }
    source.checkSize(
      0,
      0,
      this.options.layout === "dense" ? (this.rows + 1) * cols : this.rows + 1,
      line,
    );
    numbers.forEach((cell, column) => {
      const k = this.rows * cols + column;
      this.re.set(k, reader.read(cell, line));
      if (reader.imaginary === undefined) return;
      this.im.set(k, reader.imaginary);
      this.isComplex = true;
    });
    this.lines.set(this.rows++, line);
  }

  end(delimiter: string): Table {
    this.delimiter = delimiter;
    this.reader.finish(delimiter);
    return this;
  }

  /** The error for a text without a row of numbers. */
  noNumbers(): Error {
    const { source, above } = this;
    if (!above) return source.error("expected numbers, but the file has none.");
    return notANumber(source, above.cells.find((cell) => !looksNumeric(cell)) ?? "", above.line);
  }

  private couldBeDecimal(cells: string[]): boolean {
    return this.cols + cells.length === 3 && !this.options.decimal;
  }

  /** Whether the numbers begin at this row. A row before them is a title or the header. */
  private startsData(cells: string[], line: number): boolean {
    const { above, source } = this;
    const numeric = cells.map(looksNumeric);
    const restIsNumeric = cells.length > 1 && numeric.slice(1).every(Boolean);
    const names = above?.cells ?? [];
    this.hasLabels = restIsNumeric && startsWithLabel(cells, names);
    if (this.hasLabels && names[0] !== "" && !numeric[0]) this.firstWord = cells[0];

    if (
      this.hasLabels ||
      (numeric.every(Boolean) && !(this.skipsHeader && names.length !== cells.length))
    ) {
      this.cols = cells.length - (this.hasLabels ? 1 : 0);
      if (names.length >= this.cols)
        this.names = names.slice(Number(this.hasLabels && names.length > this.cols));
      else if (above) this.title ??= names.join(" ");
      return true;
    }
    if (this.options.header === false || (hasSlip(cells, numeric) && !this.skipsHeader)) {
      const word = cells[numeric.indexOf(false)];
      const hint =
        this.options.header === false || names.length === cells.length
          ? ""
          : ' If this row is a header, set the option "header".';
      throw source.error(
        `expected a number, found ${word === "" ? "nothing" : quote(word)}.${hint}`,
        line,
      );
    }
    if (above) this.title ??= names.join(" ");
    this.above = { cells, line };
    return false;
  }
}
