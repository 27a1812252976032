import { KrylovError } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import type { WolfeConditions } from "./wolfe.js";

export const wolfeOptions: OptionSpecs<WolfeConditions> = {
  sufficientDecrease: {
    type: "number",
    above: 0,
    below: 0.5,
    default: 1e-4,
    summary: "c₁ of the line search: the share of the promised fall that a step must gain",
  },
  curvature: {
    type: "number",
    above: 0,
    below: 1,
    default: 0.1,
    summary: "c₂ of the line search: the share of its size that the slope may keep",
  },
};

export function checkWolfe({ sufficientDecrease, curvature }: WolfeConditions): void {
  if (sufficientDecrease < curvature) return;
  const message = `curvature (${curvature}) must be greater than sufficientDecrease (${sufficientDecrease}).`;
  throw new KrylovError("invalid-option", message, { option: "curvature" });
}
