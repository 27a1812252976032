import { addNoise, blur, createRandom, dot, lsqr } from "krylov";
import type { LinearOperator } from "krylov";
import { timed } from "./example.js";
import type { Example } from "./example.js";
import { picture, relativeError } from "./picture.js";

// #region restore
/** The Tikhonov solution for the λ, of a falling sequence, at which GCV is least. */
function restore(A: LinearOperator, b: Float64Array): { x: Float64Array; damp: number } {
  const random = createRandom(7);
  const probe: Float64Array = b.map(() => (random.uniform() < 0.5 ? -1 : 1));
  const fit = (data: Float64Array, damp: number, x0?: Float64Array): Float64Array[] => {
    const { x } = lsqr(A, data, { damp, x0, rtol: 1e-3 });
    const image = new Float64Array(A.rows);
    A.apply(x, image);
    return [x, data.map((value, i) => value - image[i])];
  };

  let best = { gcv: Infinity, damp: 1, x: b, y: probe };
  for (let damp = 0.4; damp > 0.003; damp /= 1.5) {
    const [x, residual] = fit(b, damp, best.x);
    const [y, rest] = fit(probe, damp, best.y);
    const gcv = dot(residual, residual) / dot(probe, rest) ** 2;
    if (gcv > best.gcv) break;
    best = { gcv, damp, x, y };
  }
  return best;
}
// #endregion restore

const SIDE = 96;
const sharp = picture(SIDE);

export const example: Example = {
  controls: {
    sigma: { label: "Blur", min: 1.5, max: 3, step: 0.25, start: 2, unit: " pixels" },
    noise: { label: "Noise", min: 0.5, max: 5, step: 0.5, start: 0.5, unit: "%" },
  },
  run({ sigma, noise }) {
    const blurred = blur(SIDE, { image: sharp, sigma, band: Math.ceil(3 * sigma) });
    const { b } = addNoise(blurred.b, noise / 100);
    const [{ x, damp }, time] = timed(() => restore(blurred.A, b));
    return {
      pictures: [
        { caption: "Original", values: sharp },
        { caption: "Blurred and noisy", values: b },
        { caption: "Restored", values: x },
      ],
      figures: {
        "Error before": relativeError(b, sharp),
        "Error after": relativeError(x, sharp),
        "λ by GCV": damp.toPrecision(2),
        Time: time,
      },
    };
  },
};
