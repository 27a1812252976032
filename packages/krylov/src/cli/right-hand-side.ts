import { entriesOf, KrylovError } from "@krylov/core";
import type { CsrData, LinearOperator } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { byColumns, denseRow, inField, quote } from "@krylov/io/internal";
import type { Parsed } from "@krylov/io/internal";
import { CsrMatrix } from "@krylov/sparse";
import type { Flags } from "./flags.js";
import { loadSides, nameOf } from "./input.js";
import type { Input } from "./input.js";
import type { Terminal } from "./terminal.js";

/** A and its right-hand sides in one field, and where those came from: as a word for programs and as a phrase. */
export interface System {
  readonly A: LinearOperator;
  readonly sides: readonly Float64Array[];
  readonly names?: readonly string[];
  readonly origin: "argument" | "file" | "ones";
  readonly description: string;
  readonly notes?: readonly string[];
}

/** The right-hand sides and their solutions are held in full. */
const MOST_ENTRIES = 2 ** 28;

/** The first `count` columns of B, in a field that may be wider. */
function columnsOf(B: CsrData, count: number, field: CsrData["field"]): Float64Array[] {
  if (count > 1 && B.rows * count > MOST_ENTRIES)
    throw new KrylovError(
      "limit-exceeded",
      `${count} right-hand sides of ${B.rows} entries are too many to hold.`,
    );
  const columns = byColumns(B);
  return Array.from({ length: count }, (_, k) => denseRow(columns, k, field));
}

/** Throws if two tables of equal length show that their rows do not belong together. */
function checkAlignment(input: Input, file: Parsed, name: string): void {
  const refuse = (fault: string): KrylovError =>
    new KrylovError(
      "size-mismatch",
      `The rows of ${input.name} and ${name} do not match: ${fault}.`,
    );
  if (input.gaps?.length && file.gaps?.length && String(input.gaps) !== String(file.gaps))
    throw refuse("they have empty rows in different places. Fill or remove those");
  const [own, other] = [input.rowLabels, file.rowLabels];
  const row = own && other ? own.findIndex((label, k) => label !== other[k]) : -1;
  if (!own || !other || row < 0) return;
  // Two counts may start differently, and labels that have nothing in common say nothing.
  const isCount = (labels: readonly string[]): boolean =>
    labels.every((label, k) => Number(label) === Number(labels[0]) + k);
  const known = new Set(own);
  if ((isCount(own) && isCount(other)) || !other.some((label) => known.has(label))) return;
  throw refuse(
    `row ${row + 1} is ${quote(own[row])} in one and ${quote(other[row])} in the other. Sort them alike, or use --b-labels false --b-drop 1`,
  );
}

async function fromArgument(
  terminal: Terminal,
  input: Input,
  argument: string,
  flags: Flags,
): Promise<System> {
  const { A } = input;
  const name = nameOf(argument);
  const file = await loadSides(terminal, argument, flags);
  const stored = file.B?.cols ? file.B : undefined;
  const isRow = !stored && file.A.rows === 1 && A.rows > 1;
  const B = stored ?? (isRow ? byColumns(file.A) : file.A);
  if (B.rows !== A.rows || B.cols === 0) {
    const size = B.cols === 1 ? `has ${B.rows} entries` : `is ${B.rows} × ${B.cols}`;
    throw new KrylovError(
      "size-mismatch",
      `${name} ${size}, but ${input.name} has ${A.rows} rows.`,
    );
  }
  if (!stored && !isRow) checkAlignment(input, file, name);
  const field = A.field === "complex" ? A.field : B.field;
  const count = stored && !flags.all ? 1 : B.cols;
  return {
    A:
      field === (A.field ?? "real")
        ? A
        : CsrMatrix.adopt(inField(entriesOf(A, "A complex b"), field)),
    sides: columnsOf(B, count, field),
    names: stored || isRow ? undefined : file.columnNames,
    origin: "argument",
    description: count > 1 ? `${name}: ${count} right-hand sides` : name,
    notes: file.notes,
  };
}

/** b is the file that was named, else the matrix's own right-hand side, else A·ones. */
export async function findSystem(
  terminal: Terminal,
  input: Input,
  argument: string | undefined,
  flags: Flags,
): Promise<System> {
  if (argument !== undefined) return fromArgument(terminal, input, argument, flags);
  const { A, B, format } = input;
  if (B) {
    const count = flags.all ? B.cols : 1;
    const which =
      B.cols === 1
        ? "the right-hand side"
        : `the ${count === 1 ? "first of " : ""}${B.cols} right-hand sides`;
    const description = `${which} ${format === "gallery" ? "of the problem" : "in the file"}${count < B.cols ? "; --all uses all" : ""}`;
    return { A, sides: columnsOf(B, count, B.field), origin: "file", description };
  }
  const width = widthOf(A.field);
  const ones = Float64Array.from({ length: width * A.cols }, (_, k) => (k % width === 0 ? 1 : 0));
  const b = new Float64Array(width * A.rows);
  A.apply(ones, b);
  return { A, sides: [b], origin: "ones", description: "A·ones, since none was given" };
}
