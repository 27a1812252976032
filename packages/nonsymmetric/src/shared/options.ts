import type { OptionSpec, Support } from "@krylov/core";

export const restartOption = (steps: number): OptionSpec => ({
  type: "integer",
  min: 1,
  max: Infinity,
  default: steps,
  summary: "The steps in a cycle; Infinity for no restarts",
});

export const windowOption = (vectors: number, min: number): OptionSpec => ({
  type: "integer",
  min,
  max: Infinity,
  default: vectors,
  summary: "How many of the latest vectors a new one is made orthogonal to",
});

/** What a method supports if it touches A and M through products alone. */
export const EVERYWHERE: Support = { complex: true, preconditioner: true, distributed: true };
