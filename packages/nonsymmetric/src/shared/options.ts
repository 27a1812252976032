import type { OptionSpec, OptionSpecs, Support } from "@krylov/core";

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

/** Saad's two heuristics for incomplete orthogonalization. */
export interface HeuristicOptions {
  /** Narrow the window, down to 2, when its oldest coefficients are negligible. `details.window` tells how far. */
  adaptiveWindow: boolean;
  /** Restart when the residual is larger than it was five steps before. */
  restartOnStall: boolean;
}

export const heuristicOptions: OptionSpecs<HeuristicOptions> = {
  adaptiveWindow: {
    type: "boolean",
    default: false,
    summary: "Narrow the window when its oldest coefficients are negligible",
  },
  restartOnStall: {
    type: "boolean",
    default: false,
    summary: "Restart when the residual is larger than five steps before",
  },
};

/** How the `storage` of a method with the option `side` ends. */
export function sideStorage(onRight: number): string {
  return `vectors beside x and b. A preconditioner adds ${onRight} on the right, 1 on the left, ${onRight + 1} if split`;
}

/** The choice between the iterate of an LQ factorization and the Galerkin point. */
export interface PointOptions {
  /** The iterate to report and return. Where there is no Galerkin point, the LQ iterate stands in. */
  point?: "galerkin" | "lq";
  /** @deprecated Use `point`. */
  galerkinPoint?: boolean;
}

export const pointOptions = (standard: "galerkin" | "lq"): OptionSpecs<PointOptions> => ({
  point: {
    type: "choice",
    choices: ["galerkin", "lq"],
    default: standard,
    summary: "The iterate to report and return",
  },
  galerkinPoint: {
    type: "boolean",
    default: standard === "galerkin",
    aliasOf: "point",
    synonyms: [
      [true, "galerkin"],
      [false, "lq"],
    ],
    summary: "Deprecated: use point",
  },
});
