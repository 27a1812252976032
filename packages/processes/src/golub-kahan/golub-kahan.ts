import { KrylovError, resolveOptions } from "@krylov/core";
import type { MatrixLike, OptionSpecs } from "@krylov/core";
import { checkVector } from "@krylov/core/internal";
import type { DenseMatrix } from "@krylov/dense";
import { ResumableProcess, lanczosOptions } from "../stored/resumable.js";
import type { LanczosOptions, ProcessReport } from "../stored/resumable.js";
import { golubKahanSides } from "../stored/process.js";

/** The options of {@link golubKahan}. */
export interface GolubKahanOptions extends LanczosOptions {
  /** `"lower"`, the default, starts from u₁, and `"upper"` from v₁. */
  form?: "lower" | "upper";
}

/**
 * k steps of Golub and Kahan's process: A·Vₖ = U·B and Aᴴ·U = Vₖ·Bᵀ + coupling·vₖ₊₁·eᵀ, where e is the
 * last unit vector. B is real: (k+1)×k with `beta` below the diagonal in the lower form, and k×k with
 * `beta` above it in the upper form.
 */
export interface GolubKahanProcess extends ProcessReport {
  readonly form: "lower" | "upper";
  /** The left vectors, one for each row of B. A vector for which the space has no room is zero. */
  readonly u: DenseMatrix;
  /** The k + 1 right vectors. */
  readonly v: DenseMatrix;
}

const specs: OptionSpecs<GolubKahanOptions> = {
  form: {
    type: "choice",
    choices: ["lower", "upper"],
    default: "lower",
    summary: "The shape of B",
  },
  ...lanczosOptions,
};

const states = /* @__PURE__ */ new WeakMap<GolubKahanProcess, ResumableProcess>();

function snapshot(
  kept: ResumableProcess,
  form: "lower" | "upper",
): Omit<GolubKahanProcess, "extend"> {
  const right = form === "lower" ? 1 : 0;
  return {
    ...kept.report(),
    form,
    alpha: kept.couplings(0, kept.steps),
    beta: kept.couplings(1, kept.steps - 1 + right),
    u: kept.basis(1 - right),
    v: kept.basis(right),
  };
}

/**
 * Bidiagonalizes a matrix, with partial reorthogonalization unless stated.
 *
 * @example
 * const process = golubKahan(A, 30, { start: b });
 * const { alpha, beta, u, v, work } = process.extend(10);
 */
export function golubKahan(
  A: MatrixLike,
  steps: number,
  options?: GolubKahanOptions,
): GolubKahanProcess {
  const { form = "lower", ...settings } = resolveOptions("golubKahan", specs, options);
  const kept = new ResumableProcess(
    {
      name: "golubKahan",
      requires: { adjoint: true },
      isSquare: false,
      sides: (operator) => golubKahanSides(operator, operator.domain, operator.range, form),
      lead: form === "lower" ? 1 : 0,
    },
    A,
    steps,
    settings,
  );
  const process: GolubKahanProcess = {
    ...snapshot(kept, form),
    extend(more) {
      kept.extend(more);
      return Object.assign(process, snapshot(kept, form));
    },
  };
  states.set(process, kept);
  return process;
}

/**
 * Restarts a lower bidiagonalization in place, without a product, and returns it. Each shift μ, in
 * units of σ², takes one step away and turns u₁ towards ±(AAᴴ − μ·I)·u₁. Further steps are fully
 * reorthogonalized if they were partially.
 *
 * @example
 * implicitRestart(golubKahan(A, 20), [0, 0]).extend(2);
 */
export function implicitRestart(
  process: GolubKahanProcess,
  shifts: ArrayLike<number>,
): GolubKahanProcess {
  const kept = states.get(process);
  if (!kept || process.form !== "lower") {
    const message = "implicitRestart needs a result of golubKahan in the lower form.";
    throw new KrylovError("invalid-argument", message, { argument: "process" });
  }
  checkVector(shifts, "shifts", shifts?.length);
  if (shifts.length > kept.steps) {
    const message = `${shifts.length} shifts are too many for a process of ${kept.steps} steps.`;
    throw new KrylovError("invalid-argument", message, { argument: "shifts" });
  }
  kept.resume((state) => {
    for (const shift of Array.from(shifts)) state.shift(shift / kept.unit / kept.unit);
  });
  return Object.assign(process, snapshot(kept, "lower"));
}
