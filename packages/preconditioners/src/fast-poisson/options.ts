import { KrylovError } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import { gridOption, gridOf } from "../splitting/grid.js";
import { createAxis, ENDS } from "./axis.js";
import type { Axis, Boundary } from "./axis.js";

/** The options of {@link fastPoisson}. */
export interface FastPoissonOptions {
  /** The unknowns along each axis, the first running fastest. A square unless stated. */
  grid?: ArrayLike<number>;
  /** The factor of each axis's second difference, such as 1/h². */
  weights?: ArrayLike<number>;
  /** One condition for all sides, or for each axis a condition or a pair [low, high]. */
  boundary: Boundary | readonly (Boundary | readonly [Boundary, Boundary])[];
  /** The κ of −Δ + κ. */
  helmholtz: number;
  /** Scale M symmetrically, so that its diagonal has the size of A's, or of this vector. */
  scaling: boolean | ArrayLike<number>;
}

export const fastPoissonOptions: OptionSpecs<FastPoissonOptions> = {
  grid: gridOption,
  weights: {
    type: "vector",
    summary: "The factor of each axis's second difference, such as 1/h². By default 1.",
  },
  boundary: {
    type: "object",
    choices: ["dirichlet", "dirichlet-cell", "neumann", "neumann-node"],
    default: "dirichlet",
    summary: "One condition for all sides, or for each axis a condition or a pair [low, high].",
  },
  helmholtz: { type: "number", default: 0, summary: "The κ of −Δ + κ." },
  scaling: {
    type: "vector",
    choices: [false, true],
    default: false,
    summary: "Scale M symmetrically, so that its diagonal is |diag(A)|, or |this vector|.",
  },
};

export function refuse(option: string, expectation: string): never {
  const message = `The option ${option} of fastPoisson must ${expectation}.`;
  throw new KrylovError("invalid-option", message, { option });
}

/** The axes that the options describe for a matrix of order `size`. */
export function axesOf(size: number, { grid, weights, boundary }: FastPoissonOptions): Axis[] {
  const points = gridOf("fastPoisson", size, grid);
  const factors = Array.from(weights ?? points.map(() => 1));
  if (factors.length !== points.length || !factors.every((w) => Number.isFinite(w) && w > 0)) {
    refuse("weights", `hold a positive number for each of the ${points.length} axes`);
  }
  const sides = typeof boundary === "string" ? points.map(() => boundary) : boundary;
  if (!Array.isArray(sides) || sides.length !== points.length) {
    refuse("boundary", `be one name, or have an entry for each of the ${points.length} axes`);
  }
  return points.map((n, axis) => {
    const ends = Array.isArray(sides[axis]) ? sides[axis] : [sides[axis], sides[axis]];
    if (ends.length !== 2 || !ends.every((name: string) => Object.hasOwn(ENDS, name))) {
      refuse("boundary", `give axis ${axis} one or two of ${Object.keys(ENDS).join(", ")}`);
    }
    if (n === 1 && ends.every((name: string) => name === "neumann-node")) {
      refuse("boundary", `not put both ends of axis ${axis} on its only point`);
    }
    return createAxis(n, factors[axis], ends);
  });
}
