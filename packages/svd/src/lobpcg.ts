import { asOperator, defineEigen, KrylovError } from "@krylov/core";
import type {
  EigenMethod,
  OperatorLike,
  RitzPair,
  SpectralContext,
  SpectralIteration,
  Vector,
} from "@krylov/core";
import { preparePreconditioner } from "@krylov/core/internal";
import type { SearchOutcome } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { massOption, refuseMassless } from "./shared/options.js";
import type { MassOptions } from "./shared/options.js";
import { TrialSpace } from "./shared/trial-space.js";

/** The options of {@link lobpcg}. */
export interface LobpcgOptions extends MassOptions {
  /** Applies an approximate inverse of A, or of A − σ·M for a σ just outside the wanted end. */
  preconditioner?: OperatorLike;
  /** The vectors in the block beyond k. They speed up the last wanted values. */
  extra?: number;
}

/** After this many steps without a smaller residual, rounding has the last word. */
const PATIENCE = 100;

/** The products A·X are updated by recurrence, and are formed afresh this often. */
const REFRESH = 16;

export function* iterateLobpcg(
  context: SpectralContext,
  options: LobpcgOptions,
): SpectralIteration<SearchOutcome> {
  refuseMassless(context, "lobpcg");
  const { space, range, mass, count, which, seed, known, start, careful, tolerance } = context;
  const { preconditioner, extra = 2 + (count >> 2) } = options;
  if (typeof preconditioner === "string") {
    const message = "lobpcg takes a preconditioner that is set up. Give names to eigsh.";
    throw new KrylovError("invalid-option", message, { option: "preconditioner" });
  }
  const T =
    preconditioner &&
    preparePreconditioner(
      asOperator(preconditioner, "preconditioner", range.dimension, range.field),
      range,
      0,
    );
  const size = Math.min(count + extra, space.dimension);
  const trial = new TrialSpace(context, size, which === "largest" ? -1 : 1);
  const [r, w] = [range.create(), range.create()];
  for (const x of [...known.flatMap(({ right }) => right ?? []), ...(start ? [start] : [])].slice(
    0,
    count,
  ))
    trial.add(x);
  for (let j = 0; trial.length < size && j < 2 * size && trial.isFinite; j++) {
    range.randomize(r, seed + 7919 * j);
    // The preconditioner takes the stiffest parts out of the start, which no later step fully would.
    if (T && j < size) T.apply(r, w);
    trial.add(T && j < size ? w : r);
  }

  const pairs: RitzPair[] = [];
  const finish = (ending?: SearchOutcome["ending"]): SearchOutcome => {
    const margin = pairs.reduce(
      (most, { value }) => Math.max(most, tolerance(trial.norm, value)),
      0,
    );
    return {
      pairs,
      norm: trial.norm,
      ending,
      margin: Math.max(margin, 64 * Number.EPSILON * trial.norm),
    };
  };
  const target = (value: number): number => {
    // A value that stands clear of the k-th is wrong by about ‖r‖²/gap, so a zero needs no tiny residual.
    const gap = Math.abs(value - (trial.values.at(count - 1) ?? value));
    const allowed = Math.max(
      tolerance(trial.norm, value),
      Math.min(tolerance(trial.norm), 1e-8 * gap),
    );
    const rounding =
      4 * Number.EPSILON * (T ? Math.abs(value) + Number.EPSILON * trial.norm : trial.norm);
    return Math.max((careful ? 0.05 : 0.4) * allowed, rounding, 1e-300);
  };
  let active: number[] = [];
  for (let step = 0, least = Infinity, lastGain = 0; ; step++) {
    if (!trial.isFinite) return { pairs: [], norm: 0, ending: { status: "non-finite" } };
    // Rayleigh-Ritz on [X, P, W] gives the next X, and the next P for the active vectors.
    trial.reduce(active);
    if (careful || step % REFRESH === REFRESH - 1) trial.refresh();

    active = [];
    /** The digits that the wanted residuals still lack, and the largest of those residuals. */
    let [lacking, largest] = [0, 0];
    const directions: Vector[] = [];
    trial.values.forEach((value, j) => {
      const norm = trial.residual(j, r); // r = A·x − θ·M·x
      const residual = mass ? Math.sqrt(mass.solve(r, w, 0.1)) : norm;
      const excess = residual / target(value);
      if (j < count) pairs[j] = { value, residual, right: trial.vector(j) };
      if (!(excess > 1)) return;
      if (j < count)
        [lacking, largest] = [lacking + Math.log10(excess), Math.max(largest, residual)];
      if (T) T.apply(r, w);
      directions.push(range.from(T || mass ? w : r));
      active.push(j);
    });
    if (lacking === 0 && trial.isFinite) return finish();
    if (lacking < least - 0.05) [least, lastGain] = [lacking, step];
    // The driver decides whether what rounding has left is good enough.
    const patience =
      largest <= 64 * Number.EPSILON * trial.norm ? REFRESH : Math.max(PATIENCE, lastGain);
    if (step - lastGain > patience) return finish();
    const show = (): { values: Float64Array; residual: number } => ({
      values: Float64Array.from(pairs, ({ value }) => value),
      residual: Math.max(...pairs.map(({ residual }) => residual)),
    });
    if (yield show) return finish({ status: "stopped" });
    const before = trial.length;
    for (const direction of directions) if (trial.isFinite) trial.add(direction);
    range.release(...directions);
    if (trial.length === before && trial.isFinite) return finish();
  }
}

/**
 * Eigenpairs at one end of a Hermitian spectrum by the locally optimal block preconditioned conjugate
 * gradient method. Each step minimizes the Rayleigh quotient over the block, its preconditioned
 * residuals and its last steps. It needs no factorization, and a block finds repeated values by itself.
 *
 * @example
 * const { values } = lobpcg(A, 6, { which: "smallest", preconditioner: amg(A) });
 */
export const lobpcg: EigenMethod<LobpcgOptions, DenseMatrix> = /* @__PURE__ */ defineEigen<
  LobpcgOptions,
  DenseMatrix
>({
  name: "lobpcg",
  summary: "Locally optimal block preconditioned conjugate gradients",
  advice:
    "For the smallest values of a matrix that is too large to factor, or of an operator, with a good preconditioner.",
  reference: "Knyazev (2001)",
  selections: ["largest", "smallest"],
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "About 8·(k + extra) vectors",
  generalized: true,
  options: {
    mass: massOption,
    preconditioner: { type: "object", summary: "Applies an approximate inverse of A" },
    extra: {
      type: "integer",
      min: 0,
      summary: "The vectors in the block beyond k; 2 + k/4 unless stated",
    },
  },
  matrix: DenseMatrix.adopt,
  iterate: iterateLobpcg,
});
