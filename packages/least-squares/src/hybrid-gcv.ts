import { defineLeastSquares } from "@krylov/core";
import type {
  Ending,
  Iteration,
  LeastSquaresMethod,
  LeastSquaresOptions,
  MethodContext,
  Step,
} from "@krylov/core";
import { minimumOption } from "./ill-posed/expansion.js";
import type { GcvMinimum } from "./ill-posed/expansion.js";
import { Projection } from "./ill-posed/projection.js";
import { inMetric } from "./shared/metric.js";

/** Options of {@link hybridGcv}. */
export interface HybridGcvOptions {
  /** The most zero-shift restarts at each dimension while the minimum is in doubt. 0 unless stated; try 20. */
  maxRestarts?: number;
  /** @deprecated Use `maxRestarts`. `true` means 20. */
  restart?: boolean | number;
  /** δ: the smallest singular values of the projection that GCV leaves out. 3, or 1 with restarts, unless stated. */
  margin?: number;
  minimum: GcvMinimum;
  /** Stop once the rank has been the same at this many dimensions in a row. */
  patience: number;
  /** The largest dimension of the Krylov space. */
  maxDimension: number;
}

/** Singular values within this factor of each other leave nothing to regularize. */
const WELL_POSED = 10;

/** The local minimum of G from 1 to `limit`, end points included, that comes closest to the one at `best`. */
function rivalOf(G: Float64Array, limit: number, best: number): number | undefined {
  let rival: number | undefined;
  for (let nu = 1; nu <= limit; nu++) {
    const isLocal = (nu === 1 || G[nu] < G[nu - 1]) && (nu === limit || G[nu] < G[nu + 1]);
    if (isLocal && nu !== best && (rival === undefined || G[nu] < G[rival])) rival = nu;
  }
  return rival;
}

const regularized = (reason: string): Ending => ({
  status: "stopped",
  message: `${reason} x is the regularized solution, which is not meant to minimize the residual.`,
});

/** Algorithm 5.1 of the paper, which without restarts is its §3.3. */
function* iterate(
  context: MethodContext,
  options: HybridGcvOptions & LeastSquaresOptions,
): Iteration {
  const { x, details, target } = context;
  const { maxRestarts = 0, margin = maxRestarts > 0 ? 1 : 3, minimum, noiseNorm } = options;
  const projection = new Projection(context);
  const { steps } = projection;
  const ranks: number[] = [];
  let [nu, limit, restarts, repeats] = [0, 0, 0, 0];

  /** Chooses ν. `limit` is left at 0 if GCV was not used for that. */
  const choose = (): Step => {
    const expansion = projection.evaluate();
    const { rank, values, residualNorms } = expansion;
    const top = Math.min(
      rank,
      steps.size - (projection.canGrow ? margin : 0),
      expansion.gcv().length - 1,
    );
    const isPlain =
      noiseNorm !== undefined || top < 1 || values[0] <= WELL_POSED * values[rank - 1];
    limit = isPlain ? 0 : top;
    nu = isPlain ? (expansion.byDiscrepancy(target) ?? rank) : expansion.byGcv(top, minimum);
    // A curve that falls to its very end has met no noise.
    if (nu === top && !projection.canGrow) [nu, limit] = [rank, 0];
    Object.assign(details, { rank: nu, dimension: steps.size, restarts, ranks });
    return {
      residualNorm: residualNorms[nu],
      normalResidualNorm: restarts === 0 ? projection.normalResidualNorm(nu) : undefined,
      solution: (out) => projection.solution(nu, out),
    };
  };

  while (projection.canGrow && repeats < options.patience && steps.size < options.maxDimension) {
    steps.advance();
    if (steps.failure) return steps.failure;
    yield choose();

    for (let made = 0; made < maxRestarts && projection.canGrow; made++) {
      const [best, before] = [nu, projection.expansion.gcv()];
      const rival = rivalOf(before, limit, best);
      if (rival === undefined) break;
      projection.restart();
      restarts++;
      if (projection.canGrow) steps.advance();
      if (steps.failure) return steps.failure;
      yield choose();
      const G = projection.expansion.gcv();
      const change = Math.abs(G[best] - before[best]) + Math.abs(G[rival] - before[rival]);
      if (change < Math.abs(G[rival] - G[best])) break;
    }
    repeats = limit === 0 ? 0 : nu === ranks.at(-1) ? repeats + 1 : 1;
    ranks.push(nu);
  }

  projection.solution(nu, x);
  if (projection.canGrow && repeats < options.patience)
    return regularized(
      `The rank did not settle within maxDimension, and is ${nu}; give noiseNorm if you know it.`,
    );
  return limit === 0 ? steps.failure : regularized(`GCV chose the rank ${nu}.`);
}

/**
 * Regularizes an ill-posed problem without knowing the noise: it grows a Krylov space, truncates the
 * SVD of the projected problem where generalized cross-validation suggests, and stops when that rank
 * has settled. Such an x does not minimize the residual, so the status is then `"stopped"` and not
 * `"converged"`. `details` has the `rank`, the `dimension`, the `restarts`, and the `ranks` at each dimension.
 *
 * @example
 * const { x, details } = hybridGcv(A, b, { maxRestarts: 20 });
 */
export const hybridGcv: LeastSquaresMethod<HybridGcvOptions> =
  /* @__PURE__ */ defineLeastSquares<HybridGcvOptions>({
    name: "hybridGcv",
    summary: "Bidiagonalization with a truncated SVD whose rank GCV chooses",
    advice: "For an ill-posed problem with quickly falling singular values and unknown noise.",
    reference: "Björck, Grimme and Van Dooren (1994)",
    supports: { complex: true, preconditioner: true, distributed: true },
    storage: "a vector of each length for each dimension",
    options: {
      maxRestarts: {
        type: "integer",
        min: 0,
        max: Infinity,
        default: 0,
        summary: "The most zero-shift restarts at each dimension",
      },
      restart: {
        type: "integer",
        min: 0,
        max: Infinity,
        choices: [true, false],
        default: false,
        aliasOf: "maxRestarts",
        synonyms: [
          [true, 20],
          [false, 0],
        ],
        summary: "Deprecated: use maxRestarts; true means 20",
      },
      margin: {
        type: "integer",
        min: 0,
        summary: "The smallest values that GCV leaves out; 3, or 1 with restarts, unless stated",
      },
      minimum: minimumOption,
      patience: {
        type: "integer",
        min: 1,
        max: Infinity,
        default: 3,
        summary: "Stop when the rank has been the same this often",
      },
      maxDimension: {
        type: "integer",
        min: 1,
        max: Infinity,
        default: 200,
        summary: "The largest dimension of the Krylov space",
      },
    },
    damping: "none",
    iterate: (context, options) => inMetric(context, (inner) => iterate(inner, options)),
  });
