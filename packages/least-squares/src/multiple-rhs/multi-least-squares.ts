import type {
  Iteration,
  LeastSquaresResult,
  MatrixLike,
  MethodContext,
  Vector,
  VectorSpace,
} from "@krylov/core";
import { plainPart } from "@krylov/core/internal";
import { gramSchmidt } from "@krylov/core/kit";
import { givens } from "@krylov/dense/internal";
import type { Columns } from "@krylov/dense/internal";
import { lsqrSteps } from "../lsqr.js";
import { inMetric } from "../shared/metric.js";
import { StoredSteps } from "../shared/stored-steps.js";
import { solveInTurn } from "./seeding.js";
import type { ManyOptions, SeedMethod, Waiting } from "./seeding.js";

/** The options that only {@link multiLeastSquares} has. */
export interface MultiLeastSquaresOptions {
  reorthogonalization: "partial" | "full";
}

/** Uᴴr by a modified Gram-Schmidt sweep, which stays accurate when U is only semiorthogonal. r is overwritten. */
function sweep(range: VectorSpace, U: readonly Vector[], r: Vector): Float64Array {
  return Float64Array.from(gramSchmidt(range, U, r, NaN, { blockSize: 1, repetition: "none" }).h);
}

/** Overwrites c with the y that minimizes ‖B·y − c‖, for the lower bidiagonal B. */
function fit({ diagonal, subdiagonal }: StoredSteps, c: Float64Array, width: number): void {
  const [rho, theta]: number[][] = [[], []];
  for (let j = 0, rhoBar = diagonal[0]; j < diagonal.length; j++) {
    const { c: cosine, s, r } = givens(rhoBar, subdiagonal[j]);
    const next = diagonal[j + 1] ?? 0;
    [rho[j], theta[j], rhoBar] = [r, s * next, cosine * next];
    for (let k = width * j; k < width * (j + 1); k++)
      [c[k], c[k + width]] = [cosine * c[k] + s * c[k + width], cosine * c[k + width] - s * c[k]];
  }
  for (let k = width * diagonal.length - 1; k >= 0; k--) {
    const j = Math.floor(k / width);
    c[k] = (c[k] - theta[j] * c[k + width]) / rho[j];
  }
}

function* seedAndProject(
  outer: VectorSpace,
  context: MethodContext,
  options: MultiLeastSquaresOptions,
  waiting: readonly Waiting[],
): Iteration {
  const { space, range } = context;
  const steps = new StoredSteps(context, { reorthogonalization: options.reorthogonalization });
  try {
    return yield* lsqrSteps(context, steps);
  } finally {
    // The driver ends the seed by closing this generator, and then the bases are at their largest.
    const V = steps.right.map((v) => plainPart(space, v));
    for (const { x, r } of steps.failure ? [] : waiting) {
      const y = sweep(range, steps.left, r);
      fit(steps, y, range.width);
      outer.accumulate(x, 1, V, y); // x ← x + V·y
    }
  }
}

const seed: SeedMethod<MultiLeastSquaresOptions> = {
  name: "multiLeastSquares",
  summary: "LSQR for several right-hand sides",
  options: {
    reorthogonalization: {
      type: "choice",
      choices: ["partial", "full"],
      default: "partial",
      summary: "How the bases are kept orthogonal",
    },
  },
  iterate: (context, options, waiting) =>
    inMetric(context, (inner) => seedAndProject(context.space, inner, options, waiting)),
};

/**
 * LSQR for several right-hand sides: it solves one on a stored bidiagonalization, projects the others
 * on that, and goes on with the next. It takes fewer products than {@link mcgls}, and stores two vectors
 * for each step.
 *
 * @example
 * const xs = multiLeastSquares(A, [b1, b2, b3]).map(({ x }) => x);
 */
export function multiLeastSquares(
  A: MatrixLike,
  B: Columns,
  options?: ManyOptions & Partial<MultiLeastSquaresOptions>,
): LeastSquaresResult[] {
  return solveInTurn(seed, A, B, options);
}
