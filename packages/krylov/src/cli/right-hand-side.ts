import { entriesOf, KrylovError } from "@krylov/core";
import type { LinearOperator } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { inField, vectorOf } from "@krylov/io/internal";
import { CsrMatrix } from "@krylov/sparse";
import type { Flags } from "./flags.js";
import { loadVector, nameOf } from "./input.js";
import type { Input } from "./input.js";
import type { Terminal } from "./terminal.js";

/** A and b in one field, and where b came from: as a word for programs and as a phrase. */
export interface System {
  readonly A: LinearOperator;
  readonly b: Float64Array;
  readonly origin: "argument" | "file" | "ones";
  readonly description: string;
}

/** b is the file that was named, else the matrix's own right-hand side, else A·ones. */
export async function findSystem(
  terminal: Terminal,
  input: Input,
  argument: string | undefined,
  flags: Flags,
): Promise<System> {
  const { A, B, name, format } = input;
  if (argument !== undefined) {
    const b = inField(await loadVector(terminal, argument, flags), A.field ?? "real");
    const description = nameOf(argument);
    if (b.rows !== A.rows) {
      throw new KrylovError(
        "size-mismatch",
        `${description} has ${b.rows} entries, but ${name} has ${A.rows} rows.`,
      );
    }
    const widened =
      b.field === (A.field ?? "real")
        ? A
        : CsrMatrix.adopt(inField(entriesOf(A, "A complex b"), b.field));
    return { A: widened, b: b.values, origin: "argument", description };
  }
  if (B) {
    const which = B.cols > 1 ? `the first of ${B.cols} right-hand sides` : "the right-hand side";
    const description = `${which} ${format === "gallery" ? "of the problem" : "in the file"}`;
    return { A, b: vectorOf({ A: B, B, format }, name).values, origin: "file", description };
  }
  const width = widthOf(A.field);
  const ones = Float64Array.from({ length: width * A.cols }, (_, k) => (k % width === 0 ? 1 : 0));
  const b = new Float64Array(width * A.rows);
  A.apply(ones, b);
  return { A, b, origin: "ones", description: "A·ones, since none was given" };
}
