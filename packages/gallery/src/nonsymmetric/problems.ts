import { defineProblem } from "@krylov/core";
import type { Entry, OptionSpec } from "@krylov/core";
import {
  saadProblem1,
  saadProblem1Options,
  saadProblem2,
  saadProblem2Options,
} from "./centred-flow.js";
import type { SaadProblem1Options, SaadProblem2Options } from "./centred-flow.js";
import { ellipseOptions, ellipseSpectrum, hyperbolaOptions, hyperbolaSpectrum } from "./conics.js";
import type { ConicOptions } from "./conics.js";
import {
  blockConvectionDiffusion,
  blockConvectionDiffusionOptions,
  elmanOptions,
  elmanProblem,
  shiftedSquaredLaplacian,
} from "./convection.js";
import type { BlockConvectionDiffusionOptions, ElmanOptions } from "./convection.js";

const size = (n: number, summary: string): OptionSpec => ({
  type: "integer",
  min: 1,
  default: n,
  summary,
});

export const problems: readonly Entry[] = [
  defineProblem<BlockConvectionDiffusionOptions & { n: number; blocks?: number }>({
    name: "blockConvectionDiffusion",
    summary: "Five-point diffusion with a flow along one axis; nonsymmetric",
    reference: "Saad (1984); Saunders, Simon and Yip (1988)",
    options: {
      n: size(20, "The order of a block"),
      blocks: { type: "integer", min: 1, summary: "The blocks; n unless stated" },
      ...blockConvectionDiffusionOptions,
    },
    create: ({ n, blocks = n, ...options }) => ({
      A: blockConvectionDiffusion([n, blocks], options),
    }),
  }),
  defineProblem<ElmanOptions & { n: number }>({
    name: "elmanProblem",
    summary: "Convection and diffusion with varying coefficients; its symmetric part is definite",
    reference: "Saunders, Simon and Yip (1988), Example 2",
    options: { n: size(18, "Points along each side"), ...elmanOptions },
    create: ({ n, ...options }) => elmanProblem(n, options),
  }),
  defineProblem<{ n: number }>({
    name: "shiftedSquaredLaplacian",
    summary: "tridiag(−1, 2, −1)² − √3·I; symmetric and indefinite",
    reference: "Saad (1984), section 6.1",
    options: { n: size(50, "The order") },
    create: ({ n }) => ({ A: shiftedSquaredLaplacian(n) }),
  }),
  defineProblem<ConicOptions & { n: number }>({
    name: "ellipseSpectrum",
    summary: "A normal matrix with its eigenvalues on an ellipse around the origin",
    reference: "Faßbender and Ikramov (2005)",
    options: { n: size(2000, "The order, an even number"), ...ellipseOptions },
    create: ({ n, ...options }) => ({ A: ellipseSpectrum(n, options) }),
  }),
  defineProblem<ConicOptions & { n: number }>({
    name: "hyperbolaSpectrum",
    summary: "A normal matrix with its eigenvalues on both branches of a hyperbola",
    reference: "Faßbender and Ikramov (2005)",
    options: { n: size(2000, "The order, a multiple of 4"), ...hyperbolaOptions },
    create: ({ n, ...options }) => ({ A: hyperbolaSpectrum(n, options) }),
  }),
  defineProblem<SaadProblem1Options & { n: number }>({
    name: "saadProblem1",
    summary: "Diffusion in a radial flow with a reaction; nonsymmetric and indefinite",
    reference: "Saad (1988), (25)",
    options: { n: size(32, "Points along each side"), ...saadProblem1Options },
    create: ({ n, ...options }) => ({ A: saadProblem1(n, options) }),
  }),
  defineProblem<SaadProblem2Options & { n: number }>({
    name: "saadProblem2",
    summary: "Diffusion in a strong exponential flow, on which incomplete LU fails",
    reference: "Saad (1988), (26)",
    options: { n: size(32, "Points along each side"), ...saadProblem2Options },
    create: ({ n, ...options }) => ({ A: saadProblem2(n, options) }),
  }),
];
