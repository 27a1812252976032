import { KrylovError } from "@krylov/kernels";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import { fixSign } from "./certify.js";
import type { RitzPair } from "./method.js";
import type { SpectralProblem } from "./prepare.js";
import type { Columns } from "./result.js";

function columnsOf({ length, share, field }: VectorSpace, vectors: readonly Vector[]): Columns {
  const cols = vectors.length;
  const values = new Float64Array(length * cols);
  vectors.forEach((vector, j) => values.set(vector, j * length));
  const column = (j: number): Float64Array => {
    if (Number.isInteger(j) && j >= 0 && j < cols)
      return values.slice(j * length, (j + 1) * length);
    throw new KrylovError("index-out-of-range", `There is no column ${j} of ${cols}.`, {
      column: j,
    });
  };
  return { rows: share.count, cols, field, values, column };
}

/** The vectors of a result: under the sign rule, on the caller's sides, and out of the arena. */
export function reportVectors(
  { kind, space, range, mass, isWide }: SpectralProblem,
  pairs: readonly RitzPair[],
  wrap: (columns: Columns) => Columns = (columns) => columns,
): { u: Columns; v: Columns } | { vectors: Columns } {
  const right = { space, vectors: pairs.flatMap((pair) => pair.right ?? []) };
  if (kind === "eigen") {
    for (const x of right.vectors) {
      if (mass) range.scale(x, 2 ** -mass.exponent, x);
      fixSign(range, x);
    }
    return { vectors: wrap(columnsOf(space, right.vectors)) };
  }
  const left = { space: range, vectors: pairs.flatMap((pair) => pair.left ?? []) };
  const [u, v] = isWide ? [right, left] : [left, right];
  v.vectors.forEach((x, j) => fixSign(v.space, x, { space: u.space, x: u.vectors[j] }));
  return { u: wrap(columnsOf(u.space, u.vectors)), v: wrap(columnsOf(v.space, v.vectors)) };
}
