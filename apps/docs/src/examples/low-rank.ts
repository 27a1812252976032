import { DenseMatrix, svds } from "krylov";
import type { Example } from "./example.js";
import { picture, relativeError } from "./picture.js";

const SIDE = 192;
const MOST = 60;
const original = picture(SIDE);

// #region approximate
const A = DenseMatrix.from({ rows: SIDE, cols: SIDE, values: original });
const { values, u, v, status } = svds(A, MOST);

/** The sum of the first k terms σ·u·vᵀ, column by column as in A. */
function approximation(k: number): Float64Array {
  const sum = new Float64Array(SIDE * SIDE);
  for (let term = 0; term < k; term++) {
    const [left, right] = [u.column(term), v.column(term)];
    for (let j = 0; j < SIDE; j++) {
      for (let i = 0; i < SIDE; i++) sum[j * SIDE + i] += values[term] * left[i] * right[j];
    }
  }
  return sum;
}
// #endregion approximate

export const example: Example = {
  controls: { k: { label: "Rank k", min: 1, max: MOST, step: 1, start: 8 } },
  run({ k }) {
    const kept = approximation(k);
    return {
      pictures: [
        { caption: "Original", values: original },
        { caption: `Rank ${k}`, values: kept },
        { caption: "What is left out", values: kept.map((value, i) => 0.5 + original[i] - value) },
      ],
      figures: {
        Error: relativeError(kept, original),
        "Numbers kept": `${Math.round((100 * k * (2 * SIDE + 1)) / SIDE ** 2)}%`,
        "Last singular value": values[k - 1].toPrecision(3),
        Status: status,
      },
    };
  },
};
