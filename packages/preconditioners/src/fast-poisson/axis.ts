import type { Waves } from "@krylov/kernels/poisson";

/**
 * The condition at one end of an axis. The value is zero one step beyond the last unknown
 * (`"dirichlet"`) or half a step beyond it (`"dirichlet-cell"`); or the derivative is zero half a
 * step beyond it (`"neumann"`) or at it (`"neumann-node"`, whose rows are halved for symmetry).
 */
export type Boundary = "dirichlet" | "dirichlet-cell" | "neumann" | "neumann-node";

interface End {
  /** From the last unknown to the boundary, in steps. */
  readonly gap: number;
  /** What the boundary adds to the diagonal. */
  readonly stiffness: number;
}

export const ENDS: Readonly<Record<Boundary, End>> = {
  dirichlet: { gap: 1, stiffness: 1 },
  "dirichlet-cell": { gap: 0.5, stiffness: 2 },
  neumann: { gap: 0.5, stiffness: 0 },
  "neumann-node": { gap: 0, stiffness: 0 },
};

/** The second difference K along one axis, and the solution of K·V = diag(mass)·V·Λ. */
export interface Axis {
  readonly points: number;
  /** The factor of K in the operator. */
  readonly weight: number;
  /** That of K; its off-diagonals are −1. */
  readonly diagonal: Float64Array;
  /** The share of a step that each point stands for. */
  readonly mass: Float64Array;
  readonly eigenvalues: Float64Array;
  /** V, with Vᵀ·diag(mass)·V = I. */
  readonly waves: Waves;
}

export function createAxis(points: number, weight: number, ends: readonly Boundary[]): Axis {
  const [low, high] = ends.map((name) => ENDS[name]);
  const diagonal = new Float64Array(points).fill(2);
  const mass = new Float64Array(points).fill(1);
  [low, high].forEach(({ gap, stiffness }, side) => {
    diagonal[side * (points - 1)] += stiffness - 1;
    if (gap === 0) mass[side * (points - 1)] /= 2;
  });
  const span = points - 1 + low.gap + high.gap;
  const frequency = (Math.sign(low.stiffness) + Math.sign(high.stiffness)) / 2;
  // A constant or alternating wave has twice the mean square of the others.
  const amplitudes = mass.map((_, k) => Math.sqrt(((k + frequency) % span === 0 ? 1 : 2) / span));
  const eigenvalues = mass.map((_, k) => 4 * Math.sin((Math.PI * (k + frequency)) / span / 2) ** 2);
  const kind = low.stiffness > 0 ? "sin" : "cos";
  const waves: Waves = { kind, offset: low.gap, frequency, span, amplitudes };
  return { points, weight, diagonal, mass, eigenvalues, waves };
}
