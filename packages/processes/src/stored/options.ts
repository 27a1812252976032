import type { OptionSpecs } from "@krylov/core";

/** How a stored basis is kept orthogonal. */
export interface ReorthogonalizationOptions {
  /** `"one-sided"` is full for V and none for U; for Lanczos's single basis it is full. */
  reorthogonalization: "none" | "one-sided" | "partial" | "full";
  /** Which earlier vectors a partial reorthogonalization takes. */
  selection: "neighbors" | "hull" | "threshold";
  /** Either is repeated if the vector shrinks to half. */
  gramSchmidt: "classical" | "modified";
  /** Project out the preceding vectors once more after cancellation. */
  extendedLocal: boolean;
  /** Every new vector is made orthogonal to this many first ones. */
  pinnedVectors: number;
  /** δ: the estimated inner product that sets off a reorthogonalization. 0 means full. */
  delta?: number;
  /** η: the estimated inner product from which a vector takes part in one. */
  eta?: number;
  /** ε₁: the rounding of one step, relative to ‖A‖. */
  roundoffLevel?: number;
  /** The estimate of ‖A‖: from Gershgorin's discs of T or of T², or the largest Ritz value. */
  normRule: "discs" | "squared-discs" | "ritz";
}

/** The descriptions of {@link ReorthogonalizationOptions}. */
export const reorthogonalizationOptions: OptionSpecs<ReorthogonalizationOptions> = {
  reorthogonalization: {
    type: "choice",
    choices: ["none", "one-sided", "partial", "full"],
    default: "partial",
    summary: "How the basis is kept orthogonal",
  },
  selection: {
    type: "choice",
    choices: ["neighbors", "hull", "threshold"],
    default: "neighbors",
    summary: "Which vectors a partial reorthogonalization takes",
  },
  gramSchmidt: {
    type: "choice",
    choices: ["classical", "modified"],
    default: "classical",
    summary: "The kind of iterated Gram-Schmidt",
  },
  extendedLocal: {
    type: "boolean",
    default: true,
    summary: "Project out the preceding vectors again after cancellation",
  },
  pinnedVectors: {
    type: "integer",
    min: 0,
    default: 0,
    summary: "Always reorthogonalize against this many first vectors",
  },
  delta: {
    type: "number",
    min: 0,
    below: 1,
    summary: "The loss of orthogonality that is allowed; √(eps/steps) unless stated",
  },
  eta: {
    type: "number",
    min: 0,
    below: 1,
    summary: "The loss from which a vector is reorthogonalized against; 10·eps^¾ unless stated",
  },
  roundoffLevel: {
    type: "number",
    above: 0,
    below: 1,
    summary: "The assumed rounding of a step; √n·eps/2 unless stated",
  },
  normRule: {
    type: "choice",
    choices: ["discs", "squared-discs", "ritz"],
    default: "squared-discs",
    summary: "How ‖A‖ is estimated",
  },
};
