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

const COMMAND_OF_CALL: Record<string, string> = { svds: "svd", eigsh: "eig" };

/** A message of the library, with the calls and options that it names spelled as commands and flags. */
export function withFlags(message: string): string {
  const flag = (name: string): string => `--${kebab(name)}`;
  const command = (call: string): string => `krylov ${COMMAND_OF_CALL[call] ?? call}`;
  return message
    .replace("The caller stopped the run.", "It was stopped by Ctrl-C.")
    .replace("leave the method to solve", "leave out --method")
    .replace(/\b([Ss])et (?=\w+: (?:true|false|"))/g, (_, letter: string) =>
      letter === "S" ? "Use " : "use ",
    )
    .replace(
      /(?<= )([a-z]\w*): (true|false)(?=[.,; ]|$)/g,
      (_, name: string, value: string) => `--${value === "true" ? "" : "no-"}${kebab(name)}`,
    )
    .replace(/\b(method|preconditioner|which|criterion): "([\w-]+)"/g, "--$1 $2")
    .replace(/(?<=\b(?:[Tt]he|or the) option )"(\w+)"/g, (_, name: string) => flag(name))
    .replace(/(?<=^The option )(\w+) of (?:the )?\w+(?= must)/, (_, name: string) => flag(name))
    .replace(/(?<=\b(?:[Uu]se|[Tt]ry|or|with) )(?:svds|eigsh|lstsq)\b|^(?:svds|eigsh)\b/g, command)
    .replace(
      /(?<![-\w"])(?:maxIterations|memoryBudget|errorTolerance|preconditionerOptions|noiseNorm)\b|(?<=[Ll]oosen |[Ll]ower |[Rr]aise )[ar]tol/g,
      flag,
    );
}

/** The lines that end a report: the message, and the result's warning by itself. */
export function verdict({ message, details }: { message: string; details?: object }): string[] {
  const { warning } = (details ?? {}) as { warning?: unknown };
  if (typeof warning !== "string") return ["", withFlags(message)];
  return [
    "",
    withFlags(message.replace(warning, "").replace(/\s*Warning:\s*$/i, "")),
    `Warning: ${withFlags(warning)}`,
  ];
}
