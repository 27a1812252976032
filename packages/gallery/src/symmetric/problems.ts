import { defineProblem } from "@krylov/core";
import type { Entry, OptionSpec } from "@krylov/core";
import {
  bandedToeplitz,
  biharmonic1d,
  biharmonic2d,
  shiftedBiharmonic1d,
  shiftedBiharmonicOptions,
} from "./banded.js";
import type { ShiftedBiharmonicOptions } from "./banded.js";
import { ellipticProblem, laplacian3d, modelProblem, modelProblemOptions } from "./elliptic.js";
import type { ModelProblemOptions } from "./elliptic.js";
import { randomKkt, randomKktOptions } from "./kkt.js";
import type { RandomKktOptions } from "./kkt.js";
import { clusteredSpectrum, hilbert, strakos, strakosOptions } from "./spectra.js";
import type { StrakosOptions } from "./spectra.js";

interface Sized {
  n: number;
}

const order = (n: number, summary: string = "The order"): OptionSpec => ({
  type: "integer",
  min: 1,
  default: n,
  summary,
});
const side = (n: number): OptionSpec => order(n, "Points along each side");

export const problems: readonly Entry[] = [
  defineProblem<Sized>({
    name: "laplacian3d",
    summary: "The seven-point Laplacian; symmetric positive definite",
    reference: "Paige and Saunders (1973)",
    options: { n: side(16) },
    create: ({ n }) => ({ A: laplacian3d(n) }),
  }),
  defineProblem<Sized & ModelProblemOptions>({
    name: "modelProblem",
    summary: "−Δu − σu on a square or cube; indefinite for large σ",
    reference: "Chandra (1978)",
    options: { n: side(63), ...modelProblemOptions },
    create: ({ n, ...options }) => ({ A: modelProblem(n, options) }),
  }),
  defineProblem<Sized & { contrast: number }>({
    name: "ellipticProblem",
    summary:
      "Diffusion with the coefficient contrastˣʸ and a unit source; symmetric positive definite",
    reference: "Chandra (1978)",
    options: {
      n: side(63),
      contrast: {
        type: "number",
        above: 0,
        default: 100,
        summary: "The coefficient at (1, 1); it is 1 at (0, 0)",
      },
    },
    create: ({ n, contrast }) =>
      ellipticProblem(n, { coefficient: ([x, y]) => contrast ** (x * y), source: () => -1 }),
  }),
  defineProblem<Sized>({
    name: "biharmonic1d",
    summary: "A simply supported beam; positive definite and ill-conditioned",
    reference: "Ford, Numerical Linear Algebra with Applications",
    options: { n: order(99) },
    create: ({ n }) => ({ A: biharmonic1d(n) }),
  }),
  defineProblem<Sized>({
    name: "biharmonic2d",
    summary: "A clamped plate; positive definite, and no M-matrix",
    reference: "Ford, Numerical Linear Algebra with Applications",
    options: { n: side(100) },
    create: ({ n }) => ({ A: biharmonic2d(n) }),
  }),
  defineProblem<Sized & ShiftedBiharmonicOptions>({
    name: "shiftedBiharmonic1d",
    summary: "A pentadiagonal indefinite matrix on which CG's residual has peaks",
    reference: "Paige and Saunders (1973)",
    options: { n: order(50), ...shiftedBiharmonicOptions },
    create: ({ n, ...options }) => ({ A: shiftedBiharmonic1d(n, options) }),
  }),
  defineProblem<Sized & { diagonals: ArrayLike<number> }>({
    name: "bandedToeplitz",
    summary: "A band of constant diagonals",
    reference: "Ford, Numerical Linear Algebra with Applications",
    options: {
      n: order(1000),
      diagonals: {
        type: "vector",
        default: [-1, -1, 4, -1, -1],
        summary: "From the lowest to the highest",
      },
    },
    create: ({ n, diagonals }) => ({ A: bandedToeplitz(n, diagonals) }),
  }),
  defineProblem<Sized & RandomKktOptions>({
    name: "randomKkt",
    summary: "A random saddle-point matrix; symmetric indefinite",
    reference: "Marcia, On solving sparse symmetric linear systems whose definiteness is unknown",
    options: { n: order(100, "The order of H"), ...randomKktOptions },
    create: ({ n, ...options }) => ({ A: randomKkt(n, options) }),
  }),
  defineProblem<Sized>({
    name: "hilbert",
    summary: "The Hilbert matrix; dense, positive definite and very ill-conditioned",
    reference: "Nocedal and Wright (2006)",
    options: { n: order(8) },
    create: ({ n }) => ({ A: hilbert(n) }),
  }),
  defineProblem<Sized & StrakosOptions>({
    name: "strakos",
    summary: "A diagonal matrix on which Lanczos vectors lose their orthogonality",
    reference: "Ford, Numerical Linear Algebra with Applications",
    options: { n: order(30), ...strakosOptions },
    create: ({ n, ...options }) => ({ A: strakos(n, options) }),
  }),
  defineProblem<Sized & { outliers: ArrayLike<number> }>({
    name: "clusteredSpectrum",
    summary: "A diagonal matrix with a few outliers and a cluster on [0.95, 1.05]",
    reference: "Nocedal and Wright (2006)",
    options: {
      n: order(95, "The size of the cluster"),
      outliers: { type: "vector", default: [10, 20, 30, 40, 50], summary: "The other eigenvalues" },
    },
    create: ({ n, outliers }) => ({
      A: clusteredSpectrum([...Array.from(outliers), { from: 0.95, to: 1.05, count: n }]),
    }),
  }),
];
