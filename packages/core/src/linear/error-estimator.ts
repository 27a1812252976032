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
  if (!(typeof tau === "number" && tau > 0 && tau < 1))
    throw new KrylovError("invalid-argument", "tau must lie between 0 and 1.", { argument: "tau" });
  let deltas = new Float64Array(64);
  /** Δ(j:k) for j ≥ ℓ, summed backwards: a difference of running totals would cancel. */
  let tails = new Float64Array(64);
  let [count, ell] = [0, 0];
  /** Δ(ℓ:k−1), and the j that last gave S, with Δ(j:k−1). */
  let [pending, worst, worstTail] = [0, 0, 0];

  /** Finds S and the tails. It stops early at a ratio that rules out any acceptance. */
  const sweep = (k: number, delta: number, enough: number): number => {
    const all = deltas;
    let [S, sum, j] = [0, delta, k - 1];
    for (let floor = Infinity; j >= 0; j--) {
      sum += all[j];
      if (sum > S * all[j] && all[j] > 0) {
        S = sum / all[j];
        worst = j;
        worstTail = sum;
        if (S > enough) break;
      }
      if (j >= ell) {
        tails[j] = sum;
        if (j === ell) floor = sum / WINDOW;
      } else if (sum >= floor) break;
    }
    return S;
  };

  const estimator = {
    total: 0,
    push(delta: number): readonly AcceptedEstimate[] {
      const k = count++;
      if (k === deltas.length) {
        const longer = new Float64Array(2 * k);
        longer.set(deltas);
        [deltas, tails] = [longer, new Float64Array(2 * k)];
      }
      deltas[k] = tails[k] = delta;
      estimator.total += delta;
      const enough = delta > 0 ? (tau * pending) / delta : Infinity;
      pending += delta;
      worstTail += delta;
      // Most steps fail on the ratio that was the largest before, and need no sweep.
      const isInWindow = WINDOW * (worstTail - deltas[worst]) < pending;
      if (k === 0 || (isInWindow && worstTail > enough * deltas[worst] && deltas[worst] > 0))
        return NONE;
      const S = sweep(k, delta, enough);
      if (S > enough) return NONE;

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
      return accepted;
    },
  };
  return estimator;
}
