import type { BenchmarkInput } from "@krylov/core";

const generated = (
  name: string,
  problem: string,
  options: Record<string, unknown>,
): BenchmarkInput => ({ name, problem, options });

export const named = (name: string): BenchmarkInput => ({ name });

export const grid2d = (n: number): BenchmarkInput =>
  generated(`grid ${n}²`, "poisson2d", { n, weights: "random" });

export const grid3d = (n: number): BenchmarkInput =>
  generated(`grid ${n}³`, "poisson3d", { n, weights: "random" });

export const mesh = (n: number): BenchmarkInput => generated(`mesh ${n}`, "mesh", { n });

export const elasticity = (n: number): BenchmarkInput =>
  generated(`elasticity ${n}³`, "elasticity", { n });

export const graph = (n: number, matrix: string = "laplacian"): BenchmarkInput =>
  generated(`graph ${n}`, "powerLawGraph", { n, matrix });

export const convection = (n: number, dimensions: 2 | 3): BenchmarkInput =>
  generated(`convection ${n}${dimensions === 2 ? "²" : "³"}`, "convectionDiffusion", {
    n,
    dimensions,
  });

export const termCounts = (n: number): BenchmarkInput =>
  generated(`terms ${5 * n}×${n}`, "termCounts", { n });

export const random = (rows: number, n: number, perRow: number): BenchmarkInput =>
  generated(`random ${rows}×${n}`, "randomSparse", { rows, n, perRow });

/** A linear system of peers/field/systems.py. */
export const system = (name: string): BenchmarkInput => ({ name, problem: "field/systems" });

/** For a job that makes its own data, or needs none. */
export const unstaged = (name: string): BenchmarkInput => generated(name, "poisson2d", { n: 1 });
