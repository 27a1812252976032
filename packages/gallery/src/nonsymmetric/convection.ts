import { resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import type { CsrMatrix } from "@krylov/sparse";
import { axes } from "../general/grid.js";
import type { GridSize } from "../general/grid.js";
import { assemble, checkOrder } from "../symmetric/assemble.js";
import { shiftedBiharmonic1d } from "../symmetric/banded.js";

/** The five-point matrix whose row for the point (i, j) has the given south, west, centre, east and north. */
function fivePoint(nx: number, ny: number, star: (i: number, j: number) => number[]): CsrMatrix {
  return assemble(nx * ny, (point, put) => {
    const [i, j] = [point % nx, Math.floor(point / nx)];
    const [south, west, centre, east, north] = star(i, j);
    if (j > 0) put(point - nx, south);
    if (i > 0) put(point - 1, west);
    put(point, centre);
    if (i < nx - 1) put(point + 1, east);
    if (j < ny - 1) put(point + nx, north);
  });
}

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
  const [nx, ny] = axes(size, 2);
  return fivePoint(nx, ny, () => [-1, -1 - delta, 4 - shift, -1 + delta, -1]);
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
  const A = fivePoint(n, n, (i, j) => {
    const [x, y] = [(i + 1) * h, (j + 1) * h];
    const [west, east] = [-1, 1].map((side) => Math.exp(-(x + (side * h) / 2) * y));
    const [south, north] = [-1, 1].map((side) => Math.exp(x * (y + (side * h) / 2)));
    const flow = (side: number): number => side * h * theta * (x + y + (side * h) / 2);
    const centre = west + east + south + north + (h * h) / (1 + x + y);
    return [flow(-1) - south, -west, centre, -east, flow(1) - north];
  });
  const solution = Float64Array.from({ length: n * n }, (_, point) => {
    const [x, y] = [((point % n) + 1) * h, (Math.floor(point / n) + 1) * h];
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
