// A method that works in the caller's units sees only the largest rows. These show it the others.
import type { Arena } from "@krylov/kernels";
import type { Scales } from "../operator/scales.js";
import { SpaceOperator } from "../space/space-operator.js";
import type { Vector } from "../space/vector-space.js";
import type { Correction, GoalData, Point } from "./goal.js";

/** An equation that holds to this share of its terms has nothing left to correct. */
const SETTLED = 1e-13;
/** The weights of a correction span at most the reciprocal of this. */
const LEAST_WEIGHT = 1e-280;

/**
 * The correction without the equations that hold already, if their rounding is most of the residual.
 * It keeps A symmetric.
 */
export function withoutRounding(
  whole: Correction & { target: number },
  { x, r, residualNorm }: Point,
  { range, b }: GoalData,
  scales: Scales,
  arena: Arena,
): Correction {
  const rest = range.within(arena).create();
  scales.termSizes(rest, x, b);
  scales.kernels.dropBelow(r.length, r, SETTLED, rest, rest);
  const bNorm = range.norm(rest);
  if (!(bNorm > 0 && bNorm < residualNorm / 2)) return whole;
  return { ...whole, b: rest, bNorm, target: whole.target * (bNorm / residualNorm) };
}

/** W·A·d = W·r with the preconditioner W·M, where W makes the terms of all equations alike in size. */
export function withRowWeights(
  whole: Correction,
  { x, r, residualNorm }: Point,
  isZero: boolean,
  { A, M, range, b }: GoalData,
  scales: Scales,
  arena: Arena,
): Correction {
  const space = range.within(arena);
  const [sizes, weights, scratch] = [space.create(), space.create(), space.create()];
  const invert = (from: Vector, to: Vector): void =>
    scales.kernels.invertSizes(r.length, LEAST_WEIGHT * space.largest(from), from, to);
  if (scales.hasUnevenUnknowns && (M || !isZero)) {
    // M⁻¹b is in the units of x, whatever they are.
    if (isZero) M?.apply(r, scratch);
    scales.unknownSizes(weights, isZero ? scratch : x);
    scales.termSizes(sizes, weights, b);
    invert(sizes, weights);
  } else {
    space.copy(weights, scales.rowWeights);
    invert(weights, sizes);
  }

  // With ‖W·r‖ = ‖r‖, the method's running norms go on from the true one.
  scales.multiply(scratch, weights, r);
  const gain = residualNorm / space.norm(scratch);
  if (!(gain > 0 && gain < Infinity)) return whole;
  const weighted = space.create();
  space.scale(weighted, gain, scratch);
  space.scale(weights, gain, weights);
  space.scale(sizes, 1 / gain, sizes);

  const operator = (apply: (v: Vector, out: Vector) => void): SpaceOperator =>
    new SpaceOperator({ domain: space, range: space, product: { apply }, adjoint: noAdjoint });
  const scaledA = operator((v, out) => {
    A.apply(v, out);
    scales.multiply(out, weights, out);
  });
  const scaledM =
    M &&
    operator((v, out) => {
      scales.multiply(scratch, sizes, v);
      M.apply(scratch, out);
    });
  return { ...whole, A: scaledA, M: scaledM, b: weighted };
}

function noAdjoint(): never {
  throw new Error("A method that takes row weights needs no adjoint.");
}
