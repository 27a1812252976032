import { KrylovError } from "@krylov/core";
import { shown } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";
import { checkPoints, withData } from "./integral-equations.js";
import type { InverseProblem } from "./integral-equations.js";
import { checkRoom } from "../shared/room.js";

/**
 * A = [D; D] with D = diag((i/n)ᵖ), whose condition number is nᵖ. The solution is all ones.
 *
 * @example
 * const { A, b } = stackedDiagonal(20, 3);
 */
export function stackedDiagonal(n: number, power: number): InverseProblem<CsrMatrix> {
  checkPoints("stackedDiagonal", n);
  if (!(Number.isFinite(power) && power >= 0))
    throw new KrylovError("invalid-argument", `power must be a number ≥ 0, not ${shown(power)}.`, {
      argument: "power",
    });
  checkRoom(4 * n);
  const rows = new Int32Array(2 * n).map((_, i) => i);
  const columns = rows.map((i) => i % n);
  const values = new Float64Array(2 * n).map((_, i) => (((i % n) + 1) / n) ** power);
  return withData(
    CsrMatrix.fromTriplets(2 * n, n, rows, columns, values),
    new Float64Array(n).fill(1),
  );
}
