import type { Arena, Product } from "@krylov/core";
import { splitRange } from "@krylov/kernels";
import { lineTransform, poissonKernels } from "@krylov/kernels/poisson";
import type { Axis } from "./axis.js";

/**
 * −Δ + κ on a grid. Transforms along the other axes leave one tridiagonal system per mode along the
 * last, which is divided by that axis's weight.
 */
export interface Separable {
  readonly axes: readonly Axis[];
  readonly inversePivots: Float64Array;
  /** The constants are its null space. */
  readonly singular: boolean;
}

/** start + term(axis, position) summed over the axes, at each point of their grid. */
function sumOverAxes(
  axes: readonly Axis[],
  start: number,
  term: (axis: Axis, position: number) => number,
): Float64Array {
  return axes.reduce((sums, axis) => {
    const wider = new Float64Array(sums.length * axis.points);
    for (let j = 0, p = 0; j < axis.points; j++) {
      const value = term(axis, j);
      for (let i = 0; i < sums.length; i++) wider[p++] = sums[i] + value;
    }
    return wider;
  }, Float64Array.of(start));
}

/** The diagonal of −Δ + κ. */
export function separableDiagonal(axes: readonly Axis[], helmholtz: number): Float64Array {
  const diagonal = sumOverAxes(axes, helmholtz, (a, j) => (a.weight * a.diagonal[j]) / a.mass[j]);
  if (axes.every(({ mass }) => !mass.includes(0.5))) return diagonal;
  const halvings = sumOverAxes(axes, 0, ({ mass }, j) => (mass[j] < 1 ? 1 : 0));
  return diagonal.map((value, p) => value / (1 << halvings[p]));
}

/** Factors −Δ + κ. Returns nothing if it has a negative eigenvalue. */
export function factorSeparable(axes: readonly Axis[], helmholtz: number): Separable | undefined {
  const { points, weight, diagonal, mass } = axes[axes.length - 1];
  const shifts = sumOverAxes(axes.slice(0, -1), helmholtz, (a, k) => a.weight * a.eigenvalues[k]);
  const singular = helmholtz === 0 && axes.every(({ eigenvalues }) => eigenvalues[0] === 0);
  const inversePivots = new Float64Array(shifts.length * points);
  // A pivot is 1 + excess. Carrying the excess keeps a shift that is tiny beside the diagonal.
  const carried = new Float64Array(shifts.length).fill(1);
  for (let j = 0, p = 0; j < points; j++) {
    const ahead = j < points - 1 ? 1 : 0;
    for (let mode = 0; mode < shifts.length; mode++, p++) {
      const own = diagonal[j] - ahead - (j > 0 ? 1 : 0) + (mass[j] * shifts[mode]) / weight;
      const excess = own + (j > 0 ? carried[mode] : 0);
      // The last value of the constant mode is free, and is set to zero.
      if (singular && mode === 0 && ahead === 0) continue;
      inversePivots[p] = 1 / (ahead + excess);
      if (!(inversePivots[p] > 0 && inversePivots[p] < Infinity)) return undefined;
      carried[mode] = excess * inversePivots[p];
    }
  }
  return { axes, inversePivots, singular };
}

/** y = scale∘(−Δ + κ)⁺(scale∘x) on the arena's kernels. */
export function attachSeparable(
  arena: Arena,
  { axes, inversePivots, singular }: Separable,
  scaling?: Float64Array,
): Product {
  const size = inversePivots.length;
  const { points, weight } = axes[axes.length - 1];
  let stride = 1;
  const transforms = axes.slice(0, -1).map((axis) => {
    const transform = lineTransform(arena, axis.waves, stride, size);
    stride *= axis.points;
    return transform;
  });
  const inverse = arena.hold(inversePivots);
  const scale = scaling && arena.hold(scaling);
  const { shiftScale, solveLines } = arena.kernels(poissonKernels);
  const [whole, lines] = [splitRange(size), splitRange(stride, points / 64)];
  return {
    apply(x, y) {
      const sum = shiftScale(whole, 1, y, x, 0, 1 / weight, scale)[0];
      if (singular) shiftScale(whole, 0, y, y, sum / size, 1, undefined);
      for (const transform of transforms) transform.analyze(y);
      solveLines(lines, 0, points, stride, inverse, y);
      for (const transform of transforms) transform.synthesize(y);
      const mean = singular ? shiftScale(whole, 1, y, y, 0, 1, undefined)[0] / size : 0;
      if (singular || scale) shiftScale(whole, 0, y, y, mean, 1, scale);
    },
  };
}
