import type { Arena } from "../runtime/arena.js";
import { splitRange } from "../runtime/family.js";
import { poissonKernels } from "./family.js";
import { rootsOfUnity, toSpectrum } from "./fft.js";

/**
 * The n×n matrix V[j][k] = amplitudes[k]·cos(π(j + offset)(k + frequency)/span), or the same with
 * sines. Every discrete sine and cosine transform has this form.
 */
export interface Waves {
  readonly kind: "cos" | "sin";
  readonly offset: number;
  readonly frequency: number;
  readonly span: number;
  readonly amplitudes: Float64Array;
}

/** Multiplies every line of a grid by Vᵀ or by V, in place. */
export interface LineTransform {
  analyze(grid: Float64Array): void;
  synthesize(grid: Float64Array): void;
}

/**
 * The transform along the axis whose points are `stride` apart, in a grid of `size` points. It takes
 * O(n log n) a line for any n, since jk = (j² + k² − (k − j)²)/2 makes it a convolution (Bluestein).
 */
export function lineTransform(
  arena: Arena,
  { kind, offset, frequency, span, amplitudes }: Waves,
  stride: number,
  size: number,
): LineTransform {
  const n = amplitudes.length;
  const length = 2 ** Math.ceil(Math.log2(Math.max(1, 2 * n - 2)));
  const put = (z: Float64Array, k: number, modulus: number, phase: number): void => {
    // Phases are multiples of ¼, so whole turns come off exactly.
    const angle = (Math.PI * (phase % (2 * span))) / span;
    z[2 * k] = modulus * Math.cos(angle);
    z[2 * k + 1] = modulus * Math.sin(angle);
  };
  const [byPoint, byMode] = [arena.float64(2 * n), arena.float64(2 * n)];
  const spectrum = arena.float64(2 * length);
  const lag = kind === "sin" ? span / 2 : 0;
  for (let j = 0; j < n; j++) {
    put(byPoint, j, 1, (j * j) / 2 + j * frequency);
    put(byMode, j, amplitudes[j], (j * j) / 2 + offset * (j + frequency) - lag);
    put(spectrum, j, 1 / length, -(j * j) / 2);
    put(spectrum, (length - j) % length, 1 / length, -(j * j) / 2);
  }
  const roots = arena.hold(rootsOfUnity(length));
  toSpectrum(spectrum, roots);

  const split = splitRange(size / n, length);
  const shape = arena.hold(Int32Array.of(n, stride, length, split.grain));
  const work = arena.float64(4 * length * Math.ceil(split.length / split.grain));
  const { chirpLines } = arena.kernels(poissonKernels);
  return {
    analyze: (grid) => chirpLines(split, 0, shape, byPoint, spectrum, byMode, roots, work, grid),
    synthesize: (grid) => chirpLines(split, 0, shape, byMode, spectrum, byPoint, roots, work, grid),
  };
}
