import { resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import type { CsrMatrix } from "@krylov/sparse";
import { axes, stencil } from "../shared/stencil.js";
import type { GridSize } from "../shared/stencil.js";
import { checkOrder } from "../shared/assemble.js";
import { shiftedBiharmonic1d } from "../symmetric/banded.js";

/** Options of {@link blockConvectionDiffusion}. */
export interface BlockConvectionDiffusionOptions {
  /** δ: the strength of the flow along the first axis. */
  delta: number;
  /** μ: subtracted from the diagonal. */
  shift: number;
}

export const blockConvectionDiffusionOptions: OptionSpecs<BlockConvectionDiffusionOptions> = {
  delta: { type: "number", default: 0.5, summary: "The strength of the flow along the first axis" },
  shift: { type: "number", default: 0, summary: "Subtracted from the diagonal" },
};

/**
 * The model problem of Saad and of Saunders, Simon and Yip: diagonal blocks
 * tridiag(−1 − δ, 4 − μ, −1 + δ), and −I beside them. The size is [order of a block, blocks].
 *
 * @example
 * blockConvectionDiffusion([10, 20], { delta: 0.5, shift: 0.25 });
 */
export function blockConvectionDiffusion(
  size: GridSize,
  options?: Partial<BlockConvectionDiffusionOptions>,
): CsrMatrix {
  const { delta, shift } = resolveOptions(
    "blockConvectionDiffusion",
    blockConvectionDiffusionOptions,
    options,
  );
  return stencil(axes(size, 2), (_point, axis, side) => (axis === 0 ? 1 - side * delta : 1), {
    diagonal: () => 4 - shift,
    dropZeros: true,
  });
}

/** Options of {@link elmanProblem}. */
export interface ElmanOptions {
  /** θ: the strength of the flow. */
  theta: number;
}

export const elmanOptions: OptionSpecs<ElmanOptions> = {
  theta: { type: "number", default: 50, summary: "The strength of the flow" },
};

/**
 * Elman's −(e⁻ˣʸ·uₓ)ₓ − (eˣʸ·u_y)_y + E·u_y + (E·u)_y + u/(1 + x + y) with E = θ·(x + y), on n×n
 * interior points of the unit square, times h². The solution is x·eˣʸ·sin(πx)·sin(πy), and b = A·x.
 *
 * @example
 * const { A, b } = elmanProblem(18, { theta: 50 });
 */
export function elmanProblem(
  n: number,
  options?: Partial<ElmanOptions>,
): { A: CsrMatrix; b: Float64Array; x: Float64Array } {
  const { theta } = resolveOptions("elmanProblem", elmanOptions, options);
  checkOrder(n);
  const h = 1 / (n + 1);
  const place = (point: number): number[] => [
    ((point % n) + 1) * h,
    (Math.floor(point / n) + 1) * h,
  ];
  const alongX = (x: number, y: number, side: number): number =>
    Math.exp(-(x + (side * h) / 2) * y);
  const alongY = (x: number, y: number, side: number): number => Math.exp(x * (y + (side * h) / 2));
  const coupling = (point: number, axis: number, side: number): number => {
    const [x, y] = place(point);
    return axis === 0
      ? alongX(x, y, side)
      : alongY(x, y, side) - side * h * theta * (x + y + (side * h) / 2);
  };
  const diagonal = (point: number): number => {
    const [x, y] = place(point);
    return (
      alongX(x, y, -1) +
      alongX(x, y, 1) +
      alongY(x, y, -1) +
      alongY(x, y, 1) +
      (h * h) / (1 + x + y)
    );
  };
  const A = stencil(axes(n, 2), coupling, { diagonal, dropZeros: true });
  const solution = Float64Array.from({ length: n * n }, (_, point) => {
    const [x, y] = place(point);
    return x * Math.exp(x * y) * Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
  });
  const b = new Float64Array(n * n);
  A.apply(solution, b);
  return { A, b, x: solution };
}

/** tridiag(−1, 2, −1)² − √3·I, under Saad's name for it. See `shiftedBiharmonic1d` for its variants. */
export function shiftedSquaredLaplacian(n: number): CsrMatrix {
  return shiftedBiharmonic1d(n);
}
