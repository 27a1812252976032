import { KrylovError } from "@krylov/kernels";
import { timesPower } from "../driver/scaling.js";
import { checkVector, isArrayLike } from "../operator/input.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import { certify } from "./certify.js";
import type { FullPair, Subject } from "./certify.js";
import type { SpectralContext } from "./method.js";
import type { Columns } from "./result.js";

/** An earlier result, as the method sees it: for a wide matrix the sides have changed places. */
export interface Earlier {
  readonly values: ArrayLike<number>;
  readonly right?: Columns;
  readonly left?: Columns;
  readonly normEstimate?: number;
}

function vectorsOf(space: VectorSpace, columns: Columns | undefined, count: number): Vector[] {
  return space.communicator.agree(() => {
    if (typeof columns?.column !== "function" || columns.cols !== count) {
      const message = "resume must be an earlier result of the same function, with its vectors.";
      throw new KrylovError("invalid-option", message, { option: "resume" });
    }
    return Array.from({ length: count }, (_, j) => {
      const column = columns.column(j);
      checkVector(column, `Vector ${j} of resume`, space.share.count, space.field);
      return space.from(column);
    });
  });
}

/** Measures an earlier result afresh. What passes is known; the rest makes a good start. */
export function resumeFrom(
  subject: Subject,
  earlier: Earlier,
  exponent: number,
  tolerance: SpectralContext["tolerance"],
): { known: FullPair[]; start?: Vector } {
  const { kind, space, range } = subject;
  const count = isArrayLike(earlier.values) ? earlier.values.length : -1;
  const rights = vectorsOf(space, earlier.right, count);
  const lefts = kind === "svd" ? vectorsOf(range, earlier.left, count) : [];
  const given = rights.map((right, j) => {
    const value = timesPower(earlier.values[j], -exponent);
    return { value, residual: 0, right, left: lefts.at(j) };
  });
  const pairs = certify(subject, given, Math.min(count, space.dimension));
  // This only sorts the pairs. The final test uses a norm that this run has measured.
  const claimed = timesPower(earlier.normEstimate ?? 0, -exponent);
  const limit = tolerance(
    pairs.reduce((most, { value }) => Math.max(most, Math.abs(value)), claimed),
  );
  const known = pairs.filter(({ residual }) => residual <= limit);
  const open = pairs.filter((pair) => !known.includes(pair) && Number.isFinite(pair.residual));
  if (open.length === 0) return { known };
  const start = space.create();
  for (const { right } of open) space.axpy(start, 1, right);
  return { known, start };
}
