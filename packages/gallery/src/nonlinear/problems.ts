import { defineProblem } from "@krylov/core";
import type { Entry, OptionSpec, Problem } from "@krylov/core";
import type { EllipticSystem } from "./elliptic-system.js";
import { minimalSurfaceProblem } from "./minimal-surface.js";
import { semiconductorOptions, semiconductorProblem } from "./semiconductor.js";
import type { SemiconductorOptions } from "./semiconductor.js";

const cells: OptionSpec = {
  type: "integer",
  min: 2,
  default: 32,
  summary: "Cells along each side",
};

/** J(x0)·x = −g(x0) */
function firstNewtonStep(system: EllipticSystem): Problem {
  const gradient = new Float64Array(system.x0.length);
  system.evaluate(system.x0, gradient);
  return { A: system.jacobian(system.x0), b: gradient.map((entry) => 0 - entry) };
}

export const problems: readonly Entry[] = [
  defineProblem<{ n: number }>({
    name: "minimalSurface",
    summary: "The first Newton step for a minimal surface; symmetric positive definite",
    reference: "Concus, Golub and O'Leary (1978)",
    options: { n: cells },
    create: ({ n }) => firstNewtonStep(minimalSurfaceProblem(n)),
  }),
  defineProblem<SemiconductorOptions & { n: number }>({
    name: "semiconductor",
    summary: "The first Newton step for a semiconductor's potential; symmetric positive definite",
    reference: "Concus, Golub and O'Leary (1978)",
    options: { n: cells, ...semiconductorOptions },
    create: ({ n, ...options }) => firstNewtonStep(semiconductorProblem(n, options)),
  }),
];
