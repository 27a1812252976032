import { KrylovError } from "@krylov/kernels";

/** An accepted estimate of the squared error of an earlier iterate. */
export interface AcceptedEstimate {
  /** ℓ: the iterate that it belongs to, 0 being the start. */
  readonly iterate: number;
  /** k: the index of the newest decrement in it. */
  readonly step: number;
  /** Δ(ℓ:k), a lower bound on the squared error. */
  readonly squaredError: number;
  /** Δ(ℓ:k)/(1 − τ), which is usually above the squared error, but not always. */
  readonly upperEstimate: number;
}

/** Turns the decrements Δₖ of a squared error into estimates of that error. */
export interface ErrorEstimator {
  /** Takes the next decrement, and returns the estimates that it makes trustworthy. */
  push(decrement: number): readonly AcceptedEstimate[];
  /** The sum of all decrements, which tends to the squared error of the start. */
  readonly total: number;
}

/** Decrements this much smaller than an earlier error say nothing more about the present one. */
const WINDOW = 1e-4;

const NONE: readonly AcceptedEstimate[] = [];

/**
 * The adaptive delay of Papež and Tichý (2023), Algorithm 2. The sum Δ(ℓ:k) is accepted for iterate ℓ
 * once S, the largest recent ratio of an error to its decrement, suggests that the rest is below
 * `tau` of it.
 *
 * @example
 * const estimator = adaptiveErrorEstimator();
 * for (const decrement of [1, 0.1, 0.01]) console.log(estimator.push(decrement));
 */
export function adaptiveErrorEstimator(tau: number = 0.25): ErrorEstimator {
  if (!(tau > 0 && tau < 1))
    throw new KrylovError("invalid-argument", "tau must lie between 0 and 1.", { argument: "tau" });
  const deltas: number[] = [];
  /** Δ(j:k), summed backwards: a difference of running totals would cancel. */
  const tails: number[] = [];
  let ell = 0;
  /** Δ(ℓ:k−1), and a lower bound on S. Most steps fail the test with these, and need no sweep. */
  let pending = 0;
  let leastS = 0;
  const estimator = {
    total: 0,
    push(delta: number): readonly AcceptedEstimate[] {
      const k = deltas.push(delta) - 1;
      tails.push(delta);
      estimator.total += delta;
      if (leastS * delta > tau * pending) {
        pending += delta;
        return NONE;
      }
      let S = 0;
      let worst = k;
      let floor = Infinity;
      for (let j = k - 1, sum = delta; j >= 0; j--) {
        tails[j] = sum += deltas[j];
        if (sum > S * deltas[j] && deltas[j] > 0) S = sum / deltas[(worst = j)];
        if (sum >= floor) break;
        if (j === ell) floor = sum / WINDOW;
      }
      const accepted: AcceptedEstimate[] = [];
      for (; ell < k && S * delta <= tau * (tails[ell] - delta); ell++) {
        const squaredError = tails[ell];
        accepted.push({
          iterate: ell,
          step: k,
          squaredError,
          upperEstimate: squaredError / (1 - tau),
        });
      }
      pending = tails[ell];
      // While ℓ stays, the window and the ratios in it only grow.
      leastS = WINDOW * tails[worst] < pending ? S : 0;
      return accepted;
    },
  };
  return estimator;
}
