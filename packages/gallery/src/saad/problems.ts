import { defineProblem } from "@krylov/core";
import type { Entry, OptionSpec } from "@krylov/core";
import { saadProblem1, saadProblem1Options, saadProblem2, saadProblem2Options } from "./saad.js";
import type { SaadProblem1Options, SaadProblem2Options } from "./saad.js";

const side: OptionSpec = {
  type: "integer",
  min: 1,
  default: 32,
  summary: "Points along each side",
};

export const problems: readonly Entry[] = [
  defineProblem<SaadProblem1Options & { n: number }>({
    name: "saadProblem1",
    summary: "Diffusion in a radial flow with a reaction; nonsymmetric and indefinite",
    reference: "Saad (1988), (25)",
    options: { n: side, ...saadProblem1Options },
    create: ({ n, ...options }) => ({ A: saadProblem1(n, options) }),
  }),
  defineProblem<SaadProblem2Options & { n: number }>({
    name: "saadProblem2",
    summary: "Diffusion in a strong exponential flow, on which incomplete LU fails",
    reference: "Saad (1988), (26)",
    options: { n: side, ...saadProblem2Options },
    create: ({ n, ...options }) => ({ A: saadProblem2(n, options) }),
  }),
];
