import Papa from "papaparse";
import { box, button, element } from "../dom.js";

type Value = string | number | null | undefined;

export interface Column<Row> {
  readonly title: string;
  /** What is sorted and exported. */
  value(row: Row): Value;
  /** Makes it a column of numbers, and shows them. */
  readonly format?: (value: number) => string;
  /** The unit of the exported numbers. */
  readonly unit?: string;
  readonly exportOnly?: boolean;
  decorate?(cell: HTMLTableCellElement, row: Row): void;
}

/** Text that a spreadsheet would run as a formula. */
const FORMULA = /^(\s*[=+\-@]|[\t\r])/;

const isMissing = (value: Value): boolean =>
  value === null || value === undefined || Number.isNaN(value);

/** Missing values come last in either direction. */
function compare(a: Value, b: Value, direction: number): number {
  if (isMissing(a) || isMissing(b)) return Number(isMissing(a)) - Number(isMissing(b));
  if (typeof a === "number" && typeof b === "number") return direction * (a - b);
  return direction * String(a).localeCompare(String(b), "en", { numeric: true });
}

function download(name: string, csv: string): void {
  // The byte order mark tells spreadsheets that the text is UTF-8.
  const href = URL.createObjectURL(new Blob(["\uFEFF", csv], { type: "text/csv" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A table that sorts by a click on a heading, and exports as CSV in the order shown. */
export class Table<Row> {
  readonly node: HTMLElement;
  private readonly columns: readonly Column<Row>[];
  private readonly headings = new Map<Column<Row>, HTMLElement>();
  private readonly body = element("tbody");
  private rows: readonly Row[] = [];
  private order: { column: Column<Row>; direction: number } | undefined;

  constructor(title: string, fileName: string, columns: readonly Column<Row>[]) {
    this.columns = columns;
    for (const column of columns.filter(({ exportOnly }) => !exportOnly)) {
      const properties = { scope: "col", className: column.format ? "number" : "" };
      const sort = button(column.title, () => this.sortBy(column));
      this.headings.set(column, element("th", properties, sort));
    }
    const head = element("thead", {}, element("tr", {}, ...this.headings.values()));
    const save = button("Export CSV", () => download(fileName, this.toCsv()));
    this.node = box(
      "table",
      box("bar", element("h3", {}, title), save),
      box("scroller", element("table", { ariaLabel: title }, head, this.body)),
    );
  }

  show(rows: readonly Row[]): void {
    this.rows = rows;
    const line = (row: Row): HTMLElement =>
      element("tr", {}, ...Array.from(this.headings.keys(), (column) => this.cell(column, row)));
    this.body.replaceChildren(...this.sorted().map(line));
  }

  private cell(column: Column<Row>, row: Row): HTMLElement {
    const { format } = column;
    const value = column.value(row);
    const text = isMissing(value) ? "–" : format ? format(value as number) : String(value);
    const cell = element("td", { className: format ? "number" : "" }, text);
    column.decorate?.(cell, row);
    return cell;
  }

  private sortBy(column: Column<Row>): void {
    const direction = this.order?.column === column ? -this.order.direction : 1;
    this.order = { column, direction };
    for (const [other, heading] of this.headings) {
      heading.ariaSort = other !== column ? null : direction > 0 ? "ascending" : "descending";
    }
    this.show(this.rows);
  }

  private sorted(): readonly Row[] {
    if (!this.order) return this.rows;
    const { column, direction } = this.order;
    return [...this.rows].sort((a, b) => compare(column.value(a), column.value(b), direction));
  }

  private toCsv(): string {
    const fields = this.columns.map(({ title, unit }) => (unit ? `${title} (${unit})` : title));
    const data = this.sorted().map((row) =>
      this.columns.map((column) => column.value(row)).map((v) => (isMissing(v) ? "" : v)),
    );
    return Papa.unparse({ fields, data }, { escapeFormulae: FORMULA });
  }
}
