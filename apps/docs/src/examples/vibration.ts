import { eigsh, poisson2d, submatrix } from "krylov";
import type { DenseMatrix } from "krylov";
import { timed } from "./example.js";
import type { Example } from "./example.js";

// #region modes
type Shape = (x: number, y: number) => boolean;
type Modes = { points: number[]; vectors: DenseMatrix; frequencies: Float64Array; status: string };

/** The k lowest modes of a skin that covers these points of an n×n grid on the square (−1, 1)². */
function drum(isInside: Shape, n: number, k: number): Modes {
  const h = 2 / (n + 1);
  const points = Array.from({ length: n * n }, (_, p) => p).filter((p) =>
    isInside(((p % n) + 1) * h - 1, (Math.floor(p / n) + 1) * h - 1),
  );
  // Leaving a point out holds it at zero.
  const K = submatrix(poisson2d(n), points, points);
  const { values, vectors, status } = eigsh(K, k, { which: "smallest" });
  return { points, vectors, status, frequencies: values.map((value) => Math.sqrt(value) / h) };
}
// #endregion modes

const SHAPES: Record<string, Shape> = {
  Guitar: (x, y) => Math.hypot(x, y - 0.34) < 0.64 || Math.hypot(x, y + 0.5) < 0.48,
  Disc: (x, y) => Math.hypot(x, y) < 1,
  Ring: (x, y) => Math.hypot(x, y) < 1 && Math.hypot(x - 0.15, y) > 0.3,
  "L shape": (x, y) => x < -1e-9 || y > 1e-9,
};

const MODES = 8;

export const example: Example = {
  controls: {
    shape: { label: "Shape", choices: Object.keys(SHAPES), start: 0 },
    n: { label: "Points along a side", min: 41, max: 241, step: 20, start: 141 },
  },
  run({ shape, n }) {
    const [modes, time] = timed(() => drum(Object.values(SHAPES)[shape], n, MODES));
    const { points, vectors, frequencies, status } = modes;
    const pictures = Array.from(frequencies, (frequency, j) => {
      const vector = vectors.column(j);
      const peak = vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      const values = new Float64Array(n * n).fill(NaN);
      points.forEach((p, i) => (values[p] = 0.5 + vector[i] / (2 * peak)));
      return { caption: `ω = ${frequency.toFixed(2)}`, values, palette: "signed" as const };
    });
    return {
      pictures,
      figures: { Unknowns: points.length.toLocaleString("en"), Status: status, Time: time },
    };
  },
};
