import type { Ending, Iteration, MethodContext, Step } from "@krylov/core";
import type { GcvMinimum } from "./expansion.js";
import { Projection } from "./projection.js";

/** The parameters of the paper's rule, as `hybridGcv` describes them. */
export interface TruncationOptions {
  readonly maxRestarts?: number;
  readonly margin?: number;
  readonly minimum?: GcvMinimum;
  readonly patience?: number;
  readonly maxDimension?: number;
  readonly noiseNorm?: number;
}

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
export function* byTruncation(context: MethodContext, options: TruncationOptions): Iteration {
  const { x, details, target } = context;
  const { maxRestarts = 0, margin = maxRestarts > 0 ? 1 : 3, noiseNorm } = options;
  const { minimum = "global", patience = 3, maxDimension = 200 } = options;
  const projection = new Projection(context);
  const { steps } = projection;
  const ranks: number[] = [];
  let [nu, limit, restarts, repeats] = [0, 0, 0, 0];

  /** Chooses ν. `limit` is left at 0 if GCV was not used for that. */
  const choose = (): Step => {
    const expansion = projection.evaluate();
    const { rank, residualNorms } = expansion;
    const top = Math.min(
      rank,
      steps.size - (projection.canGrow ? margin : 0),
      expansion.gcv().length - 1,
    );
    const isPlain = noiseNorm !== undefined || top < 1 || expansion.isWellPosed;
    limit = isPlain ? 0 : top;
    nu = isPlain ? (expansion.byDiscrepancy(target) ?? rank) : expansion.byGcv(top, minimum);
    // A curve that falls to its very end has met no noise.
    if (nu === top && !projection.canGrow) [nu, limit] = [rank, 0];
    Object.assign(details, { rank: nu, dimension: steps.size, restarts, ranks });
    return {
      residualNorm: residualNorms[nu],
      normalResidualNorm: restarts === 0 ? projection.normalResidualNorm(nu) : undefined,
      solution: (out) => projection.solution(expansion.solution(nu), out),
    };
  };

  while (projection.canGrow && repeats < patience && steps.size < maxDimension) {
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

  projection.solution(projection.expansion.solution(nu), x);
  if (projection.canGrow && repeats < patience)
    return regularized(
      `The rank did not settle within maxDimension, and is ${nu}; give noiseNorm if you know it.`,
    );
  return limit === 0 ? steps.failure : regularized(`GCV chose the rank ${nu}.`);
}
