import { defineProblem } from "@krylov/core";
import type { Entry } from "@krylov/core";
import { doubleSingularValueMatrix, helioStandIn, lauchli } from "./published.js";

export const problems: readonly Entry[] = [
  defineProblem<{ n: number; mu?: number }>({
    name: "lauchli",
    summary: "A row of ones above μ·I; AᴴA is singular in floating point",
    reference: "Baglama and Reichel (2005), Example 5",
    options: {
      n: { type: "integer", min: 1, default: 100, summary: "Columns" },
      mu: { type: "number", summary: "The small singular value; √eps unless stated" },
    },
    create: ({ n, mu }) => ({ A: lauchli(n, mu) }),
  }),
  defineProblem<{ n: number }>({
    name: "doubleSingularValueMatrix",
    summary: "A full matrix whose largest and smallest singular values are double",
    reference: "Li, Tan and Zhao, §5",
    options: {
      n: { type: "integer", min: 8, default: 200, summary: "The order; 800 in the paper" },
    },
    create: ({ n }) => ({ A: doubleSingularValueMatrix(n), b: new Float64Array(n).fill(1) }),
  }),
  defineProblem({
    name: "helioStandIn",
    summary: "A diagonal 212×100 matrix with singular values from 1.75 down to 6e-13",
    reference: "Larsen (1998), Appendix A",
    create: () => ({ A: helioStandIn() }),
  }),
];
