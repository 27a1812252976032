import { KrylovError } from "@krylov/kernels";
import { timesPower } from "../driver/scaling.js";
import { denseFactor } from "../matrix/dense-matrix.js";
import { checkVector, isArrayLike } from "../operator/input.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import { certify } from "./certify.js";
import type { FullPair } from "./certify.js";
import type { SpectralContext } from "./method.js";
import type { SpectralProblem } from "./prepare.js";
import type { Columns } from "./result.js";

/** An earlier result, as the method sees it: for a wide matrix the sides have changed places. */
export interface Earlier {
  readonly values: ArrayLike<number>;
  readonly right?: Columns;
  readonly left?: Columns;
  readonly normEstimate?: number;
}

function vectorsOf(space: VectorSpace, given: Columns | undefined, count: number): Vector[] {
  return space.communicator.agree(() => {
    // A result that has passed through structuredClone or JSON keeps its numbers, but not its methods.
    const columns = typeof given?.column === "function" ? given : denseFactor(given);
    if (columns?.cols !== count) {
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
  subject: SpectralProblem,
  earlier: Earlier,
  tolerance: SpectralContext["tolerance"],
): { known: FullPair[]; start?: Vector } {
  const { kind, space, range, exponent, valueExponent } = subject;
  const count = isArrayLike(earlier.values) ? earlier.values.length : -1;
  const rights = vectorsOf(space, earlier.right, count);
  const lefts = kind === "svd" ? vectorsOf(range, earlier.left, count) : [];
  const given = rights.map((right, j) => {
    const value = timesPower(earlier.values[j], -valueExponent);
    return { value, residual: 0, right, left: lefts.at(j) };
  });
  const pairs = certify(subject, given, Math.min(count, space.dimension));
  // This only sorts the pairs. The final test uses a norm that this run has measured.
  const claimed = timesPower(earlier.normEstimate ?? 0, -exponent);
  const norm = pairs.reduce((most, { value }) => Math.max(most, Math.abs(value)), claimed);
  const known = pairs.filter(({ residual, value }) => residual <= tolerance(norm, value));
  const open = pairs.filter((pair) => !known.includes(pair) && Number.isFinite(pair.residual));
  if (open.length === 0) return { known };
  const start = space.create();
  for (const { right } of open) space.axpy(start, 1, right);
  return { known, start };
}
