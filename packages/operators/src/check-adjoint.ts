import { asOperator, complex, resolveOptions, withArena } from "@krylov/core";
import type { MatrixLike, OptionSpecs } from "@krylov/core";
import { DEFAULT_SEED } from "@krylov/core/internal";
import { attachPart } from "./parts.js";

/** Options of {@link checkAdjoint}. */
export interface AdjointCheckOptions {
  /** The largest `error` that passes. The default is 1e-10. */
  tolerance?: number;
  /** The pairs of random vectors to try. The default is 3. */
  trials?: number;
  seed?: number;
}

/** What {@link checkAdjoint} found. */
export interface AdjointCheck {
  readonly passed: boolean;
  /** The largest |yᴴ(Ax) − (Aᴴy)ᴴx|, as a share of the usual size of either term. */
  readonly error: number;
  readonly message: string;
}

const specs: OptionSpecs<Required<AdjointCheckOptions>> = {
  tolerance: { type: "number", min: 0, default: 1e-10, summary: "The largest error that passes" },
  trials: { type: "integer", min: 1, default: 3, summary: "Pairs of random vectors" },
  seed: { type: "integer", default: DEFAULT_SEED, summary: "Seeds the random vectors" },
};

/**
 * Tests on random vectors that `applyAdjoint` is the adjoint of `apply`, or that an operator marked
 * `hermitian` is its own.
 *
 * @example
 * const { passed, message } = checkAdjoint(A);
 */
export function checkAdjoint(matrix: MatrixLike, options?: AdjointCheckOptions): AdjointCheck {
  const { tolerance, trials, seed } = resolveOptions("checkAdjoint", specs, options);
  const source = asOperator(matrix);
  let error = 0;
  withArena((arena) => {
    const A = attachPart(arena, source, false);
    const { domain, range } = A;
    const [x, Ay, y, Ax] = [domain.create(), domain.create(), range.create(), range.create()];
    for (let trial = 0; trial < trials; trial++) {
      domain.randomize(x, seed + 2 * trial);
      range.randomize(y, seed + 2 * trial + 1);
      A.apply(x, Ax);
      A.adjoint.apply(y, Ay);
      const gap = complex.abs(complex.sub(range.inner(y, Ax), domain.inner(Ay, x)));
      // A product with a random vector is √n smaller than the norms allow, and so is a fault's trace.
      const usual = Math.max(
        (range.norm(Ax) * range.norm(y)) / Math.sqrt(range.dimension),
        (domain.norm(Ay) * domain.norm(x)) / Math.sqrt(domain.dimension),
      );
      if (gap !== 0) error = Math.max(error, gap / usual);
    }
  });
  const passed = error <= tolerance;
  const claim = source.hermitian ? "A is marked hermitian, and it" : "applyAdjoint";
  const figure = `(relative error ${error.toExponential(2)})`;
  const message = Number.isNaN(error)
    ? "The operator returned NaN or Infinity."
    : passed
      ? `${claim} agrees with the adjoint of apply ${figure}.`
      : `${claim} is not the adjoint of apply ${figure}. Check boundary terms, scale factors and conjugation.`;
  return { passed, error, message };
}
