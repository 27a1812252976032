import { KrylovError, resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";

/** The options of {@link ssorOmega}. */
export interface SsorOmegaOptions {
  /** Lines lie along the first axis, and planes along the first two. */
  block: "point" | "line" | "plane";
  /** The coupling along each axis; all 1 unless stated. */
  weights?: ArrayLike<number>;
}

const AXES_IN_BLOCK = { point: 0, line: 1, plane: 2 };

const specs: OptionSpecs<SsorOmegaOptions> = {
  block: {
    type: "choice",
    choices: ["point", "line", "plane"],
    default: "point",
    summary: "What a sweep solves for at once.",
  },
  weights: { type: "vector", summary: "The coupling along each axis." },
};

/**
 * A good ω for {@link ssor} on a diffusion problem with fixed boundary values: Chandra's
 * ω₁ = 2/(1 + √(2 − 2ρ)), where ρ is the spectral radius of block Jacobi for constant coefficients.
 * Coefficients that vary from edge to edge need a smaller ω.
 *
 * @param grid The unknowns along each axis, the first running fastest.
 * @example
 * ssorOmega([63, 63]); // 1.906
 */
export function ssorOmega(grid: ArrayLike<number>, options?: Partial<SsorOmegaOptions>): number {
  const { block, weights } = resolveOptions("ssorOmega", specs, options);
  const points = Array.from(grid ?? []);
  if (points.length === 0 || !points.every((n) => Number.isInteger(n) && n >= 1)) {
    const message = "ssorOmega takes the unknowns along each axis, such as [63, 63].";
    throw new KrylovError("invalid-argument", message, { argument: "grid" });
  }
  const couplings = Array.from(weights ?? points.map(() => 1));
  if (couplings.length !== points.length || !couplings.every((w) => w > 0 && w < Infinity)) {
    const message = "The option weights of ssorOmega must hold a positive number for each axis.";
    throw new KrylovError("invalid-option", message, { option: "weights" });
  }
  let [outside, diagonal] = [0, 0];
  couplings.forEach((weight, axis) => {
    const neighbours = weight * Math.cos(Math.PI / (points[axis] + 1));
    if (axis < AXES_IN_BLOCK[block]) diagonal -= neighbours;
    else outside += neighbours;
    diagonal += weight;
  });
  return 2 / (1 + Math.sqrt(2 - (2 * outside) / diagonal));
}
