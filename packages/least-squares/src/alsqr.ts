import { defineLeastSquares, KrylovError } from "@krylov/core";
import type {
  Iteration,
  LeastSquaresMethod,
  MethodContext,
  Vector,
  VectorSpace,
} from "@krylov/core";
import { plainPart } from "@krylov/core/internal";
import { givens, GolubKahan, GolubKahanSide } from "@krylov/processes/internal";
import { HarmonicCycles, restartOption, sidesOption } from "./shared/harmonic.js";
import type { HarmonicOptions, HarmonicRitz } from "./shared/harmonic.js";
import { lsqrSteps } from "./lsqr.js";
import { inMetric } from "./shared/metric.js";
import { slidingWindow } from "./shared/window.js";

/** Options of {@link alsqr}. */
export interface AlsqrOptions extends HarmonicOptions {
  /** k: the smallest singular triplets to find. 20% of `restart` unless stated. */
  triplets?: number;
  /** Further triplets that a restart keeps but does not test. Half of what is left unless stated. */
  adjust?: number;
  /** The residual, relative to ‖A‖, at which the triplets are good enough for the restarts to end. */
  harmonicTolerance: number;
  /** The restarts end after this many at the latest. */
  maxAugmentCycles: number;
  /** Give `details.singularTriplets`: `values`, `u` and `v` as of the last restart. */
  singularTriplets: boolean;
}

/**
 * The largest residual (3.30) of the first k harmonic Ritz triplets. The left vectors Zⱼ of (3.33) are
 * formed in the basis u₁ … uⱼ, z, where they are rotations, with the sign that makes Zⱼᵀuⱼ positive.
 */
function largestResidual({ values, vectors, z }: HarmonicRitz, k: number): number {
  const last = z.length - 1;
  let length = Math.abs(z[last]);
  let earlier = 0;
  let largest = 0;
  for (let j = 0; j < k; j++) {
    const a = vectors[j][last];
    const { c, s, r: next } = givens(length, a);
    const drop = s ** 2 / (1 + c);
    const spill = length > 0 ? (s * earlier) / length : 0;
    largest = Math.max(largest, Math.hypot(values[j] * Math.sqrt(drop * (2 + drop)), spill));
    earlier = Math.hypot(earlier, a * values[j]);
    length = next;
  }
  return largest;
}

function keepTriplets(
  context: MethodContext,
  cycles: HarmonicCycles,
  ritz: HarmonicRitz,
  values: Float64Array,
): void {
  const { space, range, details } = context;
  const [u, v] = [range, space].map((owner, side) =>
    cycles.steps.process.combine(side, ritz.vectors.slice(0, values.length)).map((vector) => {
      const copy = owner.toArray(plainPart(owner, vector));
      owner.release(vector);
      return copy;
    }),
  );
  details.singularTriplets = { values, u, v };
}

/** A side that goes on from the last of these orthonormal vectors. */
function sideFrom(
  space: VectorSpace,
  basis: Vector[],
  coefficient: number,
  window: number,
): GolubKahanSide {
  const newest = space.from(basis[basis.length - 1]);
  const side = new GolubKahanSide(space, newest, {
    refine: window > 0 ? slidingWindow(space, window, basis) : undefined,
  });
  side.coefficient = coefficient;
  return side;
}

function* iterate(context: MethodContext, options: AlsqrOptions, unit: number): Iteration {
  const { space, range, A, details } = context;
  const { restart: m, triplets: k = Math.ceil(0.2 * m) } = options;
  const kept = k + (options.adjust ?? Math.max(Math.floor((m - k - 1) / 2), 0));
  if (kept + 2 > m) {
    const message = `alsqr keeps ${kept} vectors, so restart must be at least ${kept + 2}, not ${m}.`;
    throw new KrylovError("invalid-option", message, { option: "restart" });
  }

  const cycles = new HarmonicCycles(context, options);
  const { steps } = cycles;
  for (let cycle = 0, norm = 0; cycle < options.maxAugmentCycles;) {
    const ending = yield* cycles.extend();
    if (ending || !(steps.alpha > 0) || m === Infinity) return ending;
    norm = Math.max(norm, cycles.singularValues(m - 1, m)[0]);
    const ritz = cycles.triplets(cycles.singularValues(0, kept));
    const values = ritz.values.slice(0, k).map((value) => unit * value);
    Object.assign(details, { restarts: ++cycle, singularValues: values });
    if (options.singularTriplets) keepTriplets(context, cycles, ritz, values);
    cycles.restart(ritz);
    if (largestResidual(ritz, k) <= options.harmonicTolerance * norm) break;
  }

  // Stage 2: no more restarts, and only the last m right vectors are kept.
  const [U, V] = steps.process.bases;
  const left = sideFrom(range, U, steps.beta, 0);
  const right = sideFrom(space, V, steps.alpha, m);
  range.release(...U);
  return yield* lsqrSteps(context, new GolubKahan(A, left, right), cycles.state);
}

/**
 * Augmented LSQR. It restarts until it has found the smallest singular vectors, and then runs LSQR
 * without restarts on the space that they augment.
 *
 * @example
 * const { x, details } = alsqr(A, b, { restart: 100, triplets: 20 });
 */
export const alsqr: LeastSquaresMethod<AlsqrOptions> =
  /* @__PURE__ */ defineLeastSquares<AlsqrOptions>({
    name: "alsqr",
    summary: "LSQR augmented with harmonic Ritz vectors",
    advice:
      "As irlsqr; its later steps are cheaper, and it can report the smallest singular triplets.",
    reference: "Baglama, Reichel and Richmond (2013)",
    supports: { complex: true, preconditioner: true, distributed: true },
    storage: "restart + 1 vectors of each length, and one more",
    options: {
      restart: restartOption,
      triplets: {
        type: "integer",
        min: 1,
        summary: "The smallest singular triplets to find; 20% of restart unless stated",
      },
      adjust: {
        type: "integer",
        min: 0,
        summary: "Further triplets to keep; half of the other vectors unless stated",
      },
      harmonicTolerance: {
        type: "number",
        min: 0,
        default: 1e-4,
        summary: "The triplets' residual, relative to ‖A‖, that ends the restarts",
      },
      maxAugmentCycles: {
        type: "integer",
        min: 0,
        max: Infinity,
        default: 50,
        summary: "The most restarts",
      },
      singularTriplets: {
        type: "boolean",
        default: false,
        summary: "Give the triplets in details",
      },
      reorthogonalization: sidesOption,
    },
    vectors: ({ restart, singularTriplets }) => (singularTriplets ? 3 : 2) * restart + 3,
    errorNorm: "range",
    iterate: (context, options) =>
      inMetric(context, (inner) => iterate(inner, options, context.M ? 1 : context.units.matrix)),
  });
