import type { Arena, Vector } from "@krylov/core";
import { HeldDense } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { inverseFactor, lightenedQr, rowSquares, rowwiseFactors } from "@krylov/dense/internal";
import type { ScaledQr } from "@krylov/dense/internal";
import type { Block } from "@krylov/kernels/blocked";
import type { Fit, Inverse } from "./fit.js";
import { hermitianOperator } from "./scaled-normal.js";

/** A last pivot below this may be the doing of heavy rows. They are to blame if it rises by the second factor without them. */
const [SMALL_PIVOT, RISE] = [1e-7, 100];

const lastPivot = ({ R }: ScaledQr): number => Math.abs(R.values[(R.rows - 1) * (R.rows + 1)]);

/** The product with Y·Xᵀ. */
function outerProduct(arena: Arena, Y: Block, X: Block): (x: Vector, out: Vector) => void {
  const [times, adjointTimes] = [
    DenseMatrix.adopt(Y).attach(arena, false),
    DenseMatrix.adopt(X).attach(arena, true),
  ];
  const between = arena.float64(Y.cols);
  return (x, out) => {
    adjointTimes.apply(x, between);
    times.apply(between, out);
  };
}

/** The QR of A with its heavy rows brought down, if they are why its own is singular or nearly so. */
function* withoutHeavyRows({ system, sizes }: Fit, qr: ScaledQr): Work<ScaledQr | undefined> {
  const { matrix, unit, lightening } = sizes;
  const { rows: rank, cols } = qr.R;
  const isFull = rank === Math.min(cols, system.A.range.length);
  if (!lightening || (isFull && lastPivot(qr) > SMALL_PIVOT)) return undefined;
  const kept = system.remember<{ qr?: ScaledQr }>(lightenedQr, () => ({}));
  const other = (kept.qr ??= yield* lightenedQr(system.arena, matrix, unit, lightening));
  const isBetter =
    other.R.rows > rank || (other.R.rows === rank && lastPivot(other) > RISE * lastPivot(qr));
  return isBetter ? other : undefined;
}

/** (AᴴA + λ²I)⁺ from the column-scaled QR of A. Its range is that of Aᴴ, where the shortest solution lies. */
export function* qrInverse(arena: Arena, fit: Fit): Work<Inverse> {
  const { system, sizes, damp } = fit;
  const { source, A } = system;
  const qr = yield* fit.qr();
  const lightened = yield* withoutHeavyRows(fit, qr);
  const rank = Math.ceil((lightened ?? qr).R.rows / A.domain.width);
  if (lightened) {
    const { Y, Q } = yield* rowwiseFactors(arena, sizes.matrix, sizes.unit, damp, lightened);
    const fitTo = outerProduct(arena, Y, Q);
    const normal = {
      solve: (_: Vector, out: Vector, r: Vector) => fitTo(r, out),
      condition: 1 / lastPivot(lightened),
    };
    return { M: hermitianOperator(A.domain, outerProduct(arena, Y, Y)), normal, rank };
  }

  const Y = yield* inverseFactor(arena, qr, sizes.unit, damp);
  const solve = outerProduct(arena, Y, Y);
  // Refinement ends where the rounding of Aᴴr does, which precise sums take away.
  const isPrecise = source instanceof HeldDense && source.field === "real";
  if (isPrecise) source.isPrecise = true;
  const gains = rowSquares(Y).map((squares, j) => squares * (sizes.unit * qr.lengths[j]) ** 2);
  const condition = isPrecise ? 1 : Math.sqrt(gains.reduce((a, b) => a + b, 1));
  return { M: hermitianOperator(A.domain, solve), normal: { solve, condition }, rank };
}
