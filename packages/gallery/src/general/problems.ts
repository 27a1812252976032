import { defineProblem } from "@krylov/core";
import type { Entry, OptionSpec } from "@krylov/core";
import {
  convectionDiffusion,
  convectionDiffusionOptions,
  poisson2d,
  poisson3d,
  poissonOptions,
} from "./grid.js";
import type { ConvectionDiffusionOptions, PoissonOptions } from "./grid.js";
import { randomSparse, randomSparseOptions } from "./random-sparse.js";
import type { RandomSparseOptions } from "./random-sparse.js";

const count = (fallback: number, summary: string): OptionSpec => ({
  type: "integer",
  min: 1,
  default: fallback,
  summary,
});

export const problems: readonly Entry[] = [
  defineProblem<PoissonOptions & { n: number }>({
    name: "poisson2d",
    summary: "Five-point diffusion on a square; symmetric positive definite",
    options: { n: count(100, "Points along each side"), ...poissonOptions },
    create: ({ n, ...options }) => ({ A: poisson2d(n, options) }),
  }),
  defineProblem<PoissonOptions & { n: number }>({
    name: "poisson3d",
    summary: "Seven-point diffusion on a cube; symmetric positive definite",
    options: { n: count(30, "Points along each side"), ...poissonOptions },
    create: ({ n, ...options }) => ({ A: poisson3d(n, options) }),
  }),
  defineProblem<ConvectionDiffusionOptions & { n: number }>({
    name: "convectionDiffusion",
    summary: "Diffusion in a steady flow; nonsymmetric",
    options: { n: count(50, "Points along each side"), ...convectionDiffusionOptions },
    create: ({ n, ...options }) => ({ A: convectionDiffusion(n, options) }),
  }),
  defineProblem<RandomSparseOptions & { n: number; rows?: number }>({
    name: "randomSparse",
    summary: "A rectangular matrix with normal entries at random places",
    options: {
      n: count(1000, "Columns"),
      rows: { type: "integer", min: 1, summary: "Rows; 3n unless stated" },
      ...randomSparseOptions,
    },
    create: ({ n, rows = 3 * n, ...options }) => ({ A: randomSparse(rows, n, options) }),
  }),
];
