import { resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import { checkVector, shiftEntries } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";
import { poisson3d } from "../general/grid.js";
import { axes, stencil } from "../shared/stencil.js";
import type { GridSize } from "../shared/stencil.js";
import { checkOrder } from "../shared/assemble.js";

/** The seven-point matrix with 6 and −1, which is {@link poisson3d} with constant weights. */
export function laplacian3d(size: GridSize): CsrMatrix {
  return poisson3d(size);
}

/** Options of {@link modelProblem}. */
export interface ModelProblemOptions {
  dimensions: 2 | 3;
  /** σ·h² is subtracted from the diagonal. From about dimensions·π² the matrix is indefinite. */
  sigma: number;
  /** The weight of each axis, x first: [P, 1] or [P, Q, 1] for Chandra's anisotropic problems. */
  weights?: ArrayLike<number>;
}

export const modelProblemOptions: OptionSpecs<ModelProblemOptions> = {
  dimensions: { type: "integer", min: 2, max: 3, default: 2, summary: "2 or 3" },
  sigma: { type: "number", default: 0, summary: "The σ of −Δu − σu" },
  weights: { type: "vector", summary: "The weight of each axis; all 1 unless stated" },
};

/** Chandra's −Δu − σu on the unit square or cube with n points a side, times h² = 1/(n + 1)². */
export function modelProblem(n: number, options?: Partial<ModelProblemOptions>): CsrMatrix {
  checkOrder(n);
  const { dimensions, sigma, weights } = resolveOptions(
    "modelProblem",
    modelProblemOptions,
    options,
  );
  if (weights) checkVector(weights, "weights", dimensions);
  const A = stencil(axes(n, dimensions), (_point, axis) => weights?.[axis] ?? 1);
  return sigma === 0 ? A : CsrMatrix.adopt(shiftEntries(A, sigma / (n + 1) ** 2));
}

/** Options of {@link ellipticProblem}. A point is [x, y] or [x, y, z]. */
export interface EllipticProblemOptions {
  dimensions: 2 | 3;
  /** αᵢ for the axis i. It is 1 unless stated; the other functions are 0. */
  coefficient?: (point: readonly number[], axis: number) => number;
  sigma?: (point: readonly number[]) => number;
  /** φ */
  source?: (point: readonly number[]) => number;
  /** u on the boundary. */
  boundary?: (point: readonly number[]) => number;
}

const ellipticOptions: OptionSpecs<EllipticProblemOptions> = {
  dimensions: { type: "integer", min: 2, max: 3, default: 2, summary: "2 or 3" },
  coefficient: { type: "function", summary: "αᵢ at a point" },
  sigma: { type: "function", summary: "σ at a point" },
  source: { type: "function", summary: "φ at a point" },
  boundary: { type: "function", summary: "u at a boundary point" },
};

/**
 * Σ ∂ᵢ(αᵢ·∂ᵢu) + σu = φ on the unit square or cube with n points a side, times −h².
 *
 * @example
 * const { A, b } = ellipticProblem(31, { coefficient: ([x, y]) => 1 + x * y, source: () => -1 });
 */
export function ellipticProblem(
  n: number,
  options?: Partial<EllipticProblemOptions>,
): { A: CsrMatrix; b: Float64Array } {
  checkOrder(n);
  const { dimensions, coefficient, sigma, source, boundary } = resolveOptions(
    "ellipticProblem",
    ellipticOptions,
    options,
  );
  const sizes = axes(n, dimensions);
  const place = (point: number, along: number = 0, offset: number = 0): number[] =>
    sizes.map(
      (_, axis) =>
        ((Math.floor(point / n ** axis) % n) + 1 + (axis === along ? offset : 0)) / (n + 1),
    );
  const h2 = 1 / (n + 1) ** 2;
  const b = new Float64Array(n ** dimensions);
  const coupling = (point: number, axis: number, side: number, inside: boolean): number => {
    const weight = coefficient ? coefficient(place(point, axis, side / 2), axis) : 1;
    if (!inside && boundary) b[point] += weight * boundary(place(point, axis, side));
    return weight;
  };
  const A = stencil(sizes, coupling, {
    diagonal: sigma && ((point, sum) => sum - h2 * sigma(place(point))),
  });
  for (let point = 0; source && point < b.length; point++) b[point] -= h2 * source(place(point));
  return { A, b };
}
