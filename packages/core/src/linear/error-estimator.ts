/** An accepted estimate of the squared error of an earlier iterate. */
export interface AcceptedEstimate {
  /** ℓ: the iterate that it belongs to, 0 being the start. */
  readonly iterate: number;
  /** k: the index of the newest decrement in it. */
  readonly step: number;
  /** Δ(ℓ:k), a lower bound on the squared error. */
  readonly squaredError: number;
}

/** Turns the decrements Δₖ of a squared error into estimates of that error. */
export interface ErrorEstimator {
  /** Takes the next decrement, and returns the estimates that it makes trustworthy. */
  push(decrement: number): AcceptedEstimate[];
  /** The sum of all decrements, which tends to the squared error of the start. */
  readonly total: number;
}

/** Decrements this much smaller than an earlier error say nothing more about the present one. */
const WINDOW = 1e-4;

/** The relative accuracy τ that the estimates aim at. */
export const ESTIMATE_ACCURACY = 0.25;

/**
 * The adaptive delay of Papež and Tichý (2023), Algorithm 2. The sum Δ(ℓ:k) is accepted for iterate ℓ
 * once the largest recent ratio of an error to its decrement suggests that the rest is below τ of it.
 */
export function adaptiveErrorEstimator(tau: number = ESTIMATE_ACCURACY): ErrorEstimator {
  const deltas: number[] = [];
  /** Δ(j:k), summed backwards: a difference of running totals would cancel. */
  const tails: number[] = [];
  let ell = 0;
  const estimator = {
    total: 0,
    push(delta: number): AcceptedEstimate[] {
      const k = deltas.push(delta) - 1;
      estimator.total += delta;
      let S = 0;
      let sum = (tails[k] = delta);
      for (let j = k - 1; j >= 0; j--) {
        tails[j] = sum += deltas[j];
        if (deltas[j] > 0 && sum > S * deltas[j]) S = sum / deltas[j];
        if (j < ell && tails[ell] <= WINDOW * sum) break;
      }
      const accepted: AcceptedEstimate[] = [];
      for (; ell < k && S * delta <= tau * (tails[ell] - delta); ell++) {
        accepted.push({ iterate: ell, step: k, squaredError: tails[ell] });
      }
      return accepted;
    },
  };
  return estimator;
}
