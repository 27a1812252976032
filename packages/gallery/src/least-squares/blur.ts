import { createRandom, resolveOptions } from "@krylov/core";
import type { LinearOperator, OptionSpecs } from "@krylov/core";
import { checkLength, checkVector, DEFAULT_SEED } from "@krylov/core/internal";
import { checkPoints, withData } from "./integral-equations.js";
import type { InverseProblem } from "./integral-equations.js";

/** Options of {@link blur}. */
export interface BlurOptions {
  /** The standard deviation of the Gaussian, in pixels. */
  sigma: number;
  /** The Gaussian is cut off from this many pixels on. */
  band: number;
  /** The sharp image, row by row. Unless stated, a field of stars. */
  image?: ArrayLike<number>;
  /** Places the stars. */
  seed: number;
}

export const blurOptions: OptionSpecs<BlurOptions> = {
  sigma: { type: "number", above: 0, default: 1, summary: "The width of the Gaussian, in pixels" },
  band: {
    type: "integer",
    min: 1,
    default: 6,
    summary: "The distance from which the Gaussian is cut off",
  },
  image: { type: "vector", summary: "The sharp image, row by row; a field of stars unless stated" },
  seed: { type: "integer", default: DEFAULT_SEED, summary: "Places the stars" },
};

const PIXELS_PER_STAR = 140;

function stars(pixels: number, seed: number): Float64Array {
  const random = createRandom(seed);
  const image = new Float64Array(pixels);
  for (let star = 0; star < pixels / PIXELS_PER_STAR; star++)
    image[random.integer(pixels)] += random.uniform();
  return image;
}

/** Convolves each row of an n×n image, and writes it as a column. Doing so twice blurs both ways. */
function blurRows(n: number, taps: Float64Array, from: Float64Array, to: Float64Array): void {
  const reach = (taps.length - 1) / 2;
  for (let row = 0; row < n; row++) {
    for (let i = 0; i < n; i++) {
      let sum = 0;
      const last = Math.min(i + reach, n - 1);
      for (let j = Math.max(i - reach, 0); j <= last; j++)
        sum += taps[j - i + reach] * from[row * n + j];
      to[i * n + row] = sum;
    }
  }
}

/**
 * A Gaussian blur of an n×n image that is black beyond its edges. A is a symmetric operator that
 * stores no matrix; x is the sharp image and b the blurred one.
 *
 * @example
 * const { A, b, x } = blur(64, { sigma: 1.5 });
 */
export function blur(n: number, options?: Partial<BlurOptions>): InverseProblem<LinearOperator> {
  const { sigma, band, image, seed } = resolveOptions("blur", blurOptions, options);
  checkPoints("blur", n);
  if (image) checkVector(image, "image", n * n);
  const reach = Math.min(band, n) - 1;
  const taps = new Float64Array(2 * reach + 1).map(
    (_, k) => Math.exp(-(((k - reach) / sigma) ** 2) / 2) / (sigma * Math.sqrt(2 * Math.PI)),
  );
  const between = new Float64Array(n * n);
  const apply = (x: Float64Array, y: Float64Array): void => {
    checkLength(x, "x", n * n);
    checkLength(y, "y", n * n);
    blurRows(n, taps, x, between);
    blurRows(n, taps, between, y);
  };
  const A = { rows: n * n, cols: n * n, hermitian: true, apply, applyAdjoint: apply };
  return withData(A, image ? Float64Array.from(image) : stars(n * n, seed));
}
