import type { LinearOperator } from "@krylov/core";

export const kebab = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** A number to so many digits, without trailing zeros. */
export function digits(value: number, count: number = 6): string {
  const rounded = Number(value.toPrecision(count));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 10 ** Math.max(count, 6))
    ? rounded.toExponential()
    : String(rounded);
}

export function counted(count: number, one: string, many: string = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function duration(milliseconds: number): string {
  return milliseconds < 1000
    ? `${digits(milliseconds, 2)} ms`
    : `${digits(milliseconds / 1000, 3)} s`;
}

export function describeSize(A: LinearOperator & { nnz?: number }): string {
  const entries = A.nnz === undefined ? [] : [counted(A.nnz, "entry", "entries")];
  return [`${A.rows} × ${A.cols}`, ...entries, ...(A.field === "complex" ? ["complex"] : [])].join(
    ", ",
  );
}

/** Rows of cells as lines with aligned columns. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number): number =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const widths = (rows[0] ?? []).map((_, column) => width(column));
  return rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join("  "));
}

/** A message of the library, with the options that it recommends spelled as flags. */
export function withFlags(message: string): string {
  return message
    .replace("set verify: false", "use --no-verify")
    .replace("The caller stopped the run.", "It was stopped by Ctrl-C.")
    .replace(/(?<=\b(?:[Tt]he|or the) option )"(\w+)"/g, (_, name: string) => `--${kebab(name)}`)
    .replace(
      /\b(?:maxIterations|memoryBudget|errorTolerance|preconditionerOptions)\b|(?<=loosen )rtol/g,
      (name) => `--${kebab(name)}`,
    );
}
