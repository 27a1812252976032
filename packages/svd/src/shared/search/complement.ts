// The cheap test that nothing was missed. With A·V = V·T + β·f·eᵀ, the eigenvalues of A beyond t
// number those of T and those of the Schur complement of T − t, which is A on the vectors orthogonal
// to V, plus a multiple of f·fᴴ. All that the search has nearly found is gone from that operator, so
// a short Lanczos run on it, with three vectors, gathers evidence fast.
import type {
  Complex,
  RitzPair,
  SpectralIteration,
  SpectralStep,
  Vector,
  VectorSpace,
} from "@krylov/core";
import { lanczosStep, orthogonalizeAgainst } from "@krylov/processes/internal";
import type { Side, StoredProcess } from "@krylov/processes/internal";
import { enoughEvidence, lastPivot } from "./evidence.js";
import { stepsOf } from "./ritz.js";
import type { Threshold } from "./selection.js";

type Operator = Side["operator"];

/** The complement at t. For a bidiagonalization it is that of AᴴA at t², and `A` is AᴴA. */
function complementOf(
  process: StoredProcess,
  A: Operator,
  space: VectorSpace,
  t: number,
): Operator {
  const { period, order, coupling, leaving } = process;
  const pair = process.bases[0].slice(-2);
  const inverse = leaving && leaving / lastPivot(process, t);
  const beta = period === 1 ? leaving : leaving * coupling[order - 2];
  const rho = leaving * (period === 1 ? inverse : t * inverse - leaving);
  return {
    applyAdd(x, y, alpha, factor, z, w) {
      A.applyAdd(x, y, alpha, factor, z); // y = α·A·x + factor·z
      const { re, im } = space.inner(pair[1], x);
      const along = (size: number): Complex => ({ re: size * re, im: size * im });
      space.combineThree(y, 1, y, along(-alpha * beta), pair[0], along(alpha * rho), pair[1]); // y ← y + α·(fᴴx)·(ρ·f − β·vₘ)
      return w ? space.dot(y, w) : 0;
    },
  };
}

/** The part of a vector that a step may bring back along a Ritz vector of a semiorthogonal basis. */
const LEAK = 1e-8;

/** Follows how the Ritz vectors beyond the threshold grow back, and removes them in time. */
class Purge {
  private readonly values: readonly number[];
  private readonly vectors: readonly Vector[];
  private newest: number[];
  private older: number[];

  constructor(values: readonly number[], vectors: readonly Vector[]) {
    this.values = values;
    this.vectors = vectors;
    this.newest = values.map(() => LEAK);
    this.older = values.map(() => 0);
  }

  /** The vectors that the two newest must lose, after a step with these coefficients. */
  due(previous: number, alpha: number, beta: number): Vector[] {
    const { values, newest, older } = this;
    const next = values.map((value, i) => {
      const size = ((value - alpha) * newest[i] - previous * older[i]) / beta;
      return size + (size < 0 ? -LEAK : LEAK);
    });
    this.older = newest;
    this.newest = next;
    if (next.every((size) => Math.abs(size) < 1e-3)) return [];
    return this.vectors.filter((_, i) => {
      if (Math.abs(next[i]) < 1e-4) return false;
      [newest[i], next[i]] = [0, LEAK];
      return true;
    });
  }
}

/** `"suspect"` is no proof of a missed value: it asks for a deflated pass. */
export type Finding = "absent" | "suspect" | "stopped";

/**
 * Looks for values beyond a threshold other than the Ritz values of the process.
 *
 * @param side The first side of the process; for a bidiagonalization, with AᴴA as its operator.
 * @param found The wanted Ritz pairs, with their vectors.
 * @param isLast No other threshold waits, so a finding on the last allowed step is final.
 */
export function* probeComplement(
  side: Side,
  process: StoredProcess,
  found: readonly RitzPair[],
  { at, direction }: Threshold,
  isLast: boolean,
  seed: number,
  shown: SpectralStep,
): SpectralIteration<Finding> {
  const { space, operator, locked = [] } = side;
  const power = (value: number): number => value ** process.period;
  const A = complementOf(process, operator, space, at);
  const purge = new Purge(
    found.map(({ value }) => power(value)),
    found.flatMap(({ right }) => right ?? []),
  );
  let [previous, z, w] = [space.create(), space.create(), space.create()];
  try {
    space.randomize(z, seed);
    const basis = [...locked, ...process.bases[0].slice(0, stepsOf(process))];
    space.scale(z, 1 / orthogonalizeAgainst(space, basis, z, space.norm(z)), z);

    const enough = enoughEvidence(space.dimension);
    for (let j = 0, evidence = 0, pivot = 1, coupling = 0; j < 4 * space.dimension; j++) {
      const step = lanczosStep(space, A, w, z, coupling, previous);
      let beta = orthogonalizeAgainst(space, locked, w, step.norm);
      const due = purge.due(coupling, step.alpha, beta);
      if (due.length > 0) {
        orthogonalizeAgainst(space, due, z, 1);
        beta = orthogonalizeAgainst(space, due, w, beta);
      }
      const isStopped = yield shown;
      pivot = power(at) - step.alpha - coupling * (coupling / pivot);
      if (!(direction * pivot > 0)) return isStopped ? "stopped" : "suspect";
      evidence += Math.log(Math.abs(pivot) / beta);
      if (evidence >= enough) return isStopped && !isLast ? "stopped" : "absent";
      if (isStopped) return "stopped";
      space.scale(w, 1 / beta, w);
      [previous, z, w, coupling] = [z, w, previous, beta];
    }
    return "suspect";
  } finally {
    space.release(previous, z, w);
  }
}
