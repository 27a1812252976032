import { defineLeastSquares } from "@krylov/core";
import type { Iteration, LeastSquaresMethod, MethodContext, Vector } from "@krylov/core";
import { GolubKahan, GolubKahanSide } from "@krylov/processes/internal";
import { LeastNormWatch } from "./shared/least-norm.js";

/** Options of {@link craig}. */
export interface CraigOptions {
  /** Also give `details.y`, for which x = x0 + Aᴴy. */
  multipliers: boolean;
}

/** The process for [A λI]. Its right vectors are [v; λ·d], where v = Aᴴd, so it carries d if it must. */
function bidiagonalize(context: MethodContext, d: Vector | undefined): GolubKahan {
  const { space, range, A, M, b, damp } = context;
  const addDamping = (w: Vector, norm: number): number =>
    d ? range.axpyNorm(w, damp ** 2 / right.scale, d) : norm; // w ← w + λ²·d
  const updateD = (_: Vector, norm: number): number => {
    if (!d || !(left.coefficient > 0)) return norm;
    // α·d ← u − β·d, and its squared norm
    const squares = range.combineDot(
      d,
      1 / left.scale,
      left.vector,
      -left.coefficient / right.scale,
      d,
      d,
    );
    return Math.sqrt(norm ** 2 + damp ** 2 * squares);
  };
  const left: GolubKahanSide = new GolubKahanSide(range, b, {
    inverse: M,
    refine: damp === 0 ? undefined : addDamping,
  });
  const right: GolubKahanSide = new GolubKahanSide(space, space.create(), { refine: updateD });
  left.accept(context.bNorm);
  right.follow(A.adjoint, left);
  return new GolubKahan(A, left, right);
}

function* iterate(context: MethodContext, { multipliers }: CraigOptions): Iteration {
  const { space, range, x, damp, details, units } = context;
  const watch = new LeastNormWatch(context);
  const d = multipliers || damp !== 0 ? range.create() : undefined;
  const y = multipliers ? range.create() : undefined;
  const process = bidiagonalize(context, d);
  try {
    for (let zeta = -1; process.beta !== 0 && !process.failure;) {
      const { alpha, beta, vScale } = process;
      const obstacle = watch.obstacle(Math.abs(zeta * beta), alpha);
      if (obstacle) return obstacle;
      zeta *= -beta / alpha;
      space.axpy(x, zeta / vScale, process.v); // x ← x + ζ·v
      if (y && d) range.axpy(y, zeta / vScale, d); // y ← y + ζ·d
      process.advance();
      yield watch.report(Math.abs(zeta) * process.left.plainNorm, zeta ** 2);
    }
    return process.failure;
  } finally {
    if (y) {
      range.scale(y, units.rhs / units.matrix / units.matrix, y);
      // y ← y + the y from before the restart
      if (details.y) range.axpy(y, 1, range.from(details.y as Float64Array));
      details.y = range.toArray(y);
    }
  }
}

/**
 * Craig's method: the iterates of {@link cgne} through a bidiagonalization, for a system that has a
 * solution. A step takes a product with A and one with Aᴴ, and minimizes ‖x − x*‖₂.
 *
 * @example
 * const { x, errorEstimate } = craig(A, b, { errorTolerance: 1e-8 });
 */
export const craig: LeastSquaresMethod<CraigOptions> =
  /* @__PURE__ */ defineLeastSquares<CraigOptions>({
    name: "craig",
    summary: "The shortest solution by Golub-Kahan bidiagonalization",
    advice: "For a wide system that has a solution. If it may have none, use lsqr.",
    reference: "Craig (1955); Paige (1974); Papež and Tichý (2023)",
    requires: { consistent: true },
    supports: { complex: true, preconditioner: true, distributed: true },
    storage: "1 vector beside x and b; 1 more each with a preconditioner and with damp",
    options: {
      multipliers: {
        type: "boolean",
        default: false,
        summary: "Also give details.y, with x = x0 + Aᴴy",
      },
    },
    vectors: ({ multipliers }, preconditioned) => (preconditioned ? 2 : 1) + (multipliers ? 3 : 0),
    errorNorm: "euclidean",
    damping: "least-norm",
    preconditions: "AAᴴ",
    iterate,
  });
