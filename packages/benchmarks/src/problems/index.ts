import { defineProblem } from "@krylov/core";
import type { Entry, OptionSpec } from "@krylov/core";
import { elasticity } from "./elasticity.js";
import { mesh } from "./mesh.js";
import { plume } from "./plume.js";
import { powerLawGraph, termCounts } from "./power-law.js";

const count = (min: number, fallback: number, summary: string): OptionSpec => ({
  type: "integer",
  min,
  default: fallback,
  summary,
});

export const problems: readonly Entry[] = [
  defineProblem<{ n: number }>({
    name: "mesh",
    summary: "Diffusion on an unstructured triangular mesh; symmetric positive definite",
    options: { n: count(3, 10_000, "Nodes") },
    create: ({ n }) => ({ A: mesh(n) }),
  }),
  defineProblem<{ n: number }>({
    name: "elasticity",
    summary:
      "Finite elements for an elastic cube, three unknowns per node; symmetric positive definite",
    options: { n: count(1, 10, "Elements along each side") },
    create: ({ n }) => ({ A: elasticity(n) }),
  }),
  defineProblem<{ n: number; matrix: "laplacian" | "adjacency" }>({
    name: "powerLawGraph",
    summary: "A graph with a few hubs and many small nodes; symmetric",
    options: {
      n: count(2, 10_000, "Nodes"),
      matrix: {
        type: "choice",
        choices: ["laplacian", "adjacency"],
        default: "laplacian",
        summary: "The definite Laplacian, or the adjacency matrix",
      },
    },
    create: ({ n, matrix }) => ({ A: powerLawGraph(n, matrix) }),
  }),
  defineProblem<{ n: number }>({
    name: "plume",
    summary:
      "Pressure in a gas of varying density; symmetric, negative semidefinite and consistent",
    options: { n: count(2, 100, "Cells along each side") },
    create: ({ n }) => plume(n),
  }),
  defineProblem<{ n: number; rows?: number; words: number }>({
    name: "termCounts",
    summary: "Documents by terms, with term frequencies that follow Zipf's law; rectangular",
    options: {
      n: count(1, 2000, "Terms"),
      rows: { type: "integer", min: 1, summary: "Documents; 5n unless stated" },
      words: count(1, 20, "Words in each document"),
    },
    create: ({ n, rows = 5 * n, words }) => ({ A: termCounts(rows, n, words) }),
  }),
];
