import { KrylovError, withArena } from "@krylov/kernels";
import type { Complex } from "../complex.js";
import { checkField, checkVector } from "../operator/checks.js";
import { widthOf } from "../operator/types.js";
import type { Field } from "../operator/types.js";
import { VectorSpace } from "../space/vector-space.js";

/**
 * The inner product xᵀy of two vectors.
 *
 * @example
 * dot([1, 2], [3, 4]); // 11
 */
export function dot(x: ArrayLike<number>, y: ArrayLike<number>, field?: "real"): number;
/** The inner product xᴴy of two complex vectors, which are interleaved (re, im). */
export function dot(x: ArrayLike<number>, y: ArrayLike<number>, field: "complex"): Complex;
export function dot(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  field: Field = "real",
): number | Complex {
  checkField(field);
  const size = Math.ceil(x?.length / widthOf(field));
  checkVector(x, "x", size, field);
  checkVector(y, "y", size, field);
  return withArena((arena) => {
    const space = new VectorSpace(arena, size, field);
    const product = space.inner(space.from(x), space.from(y));
    return field === "real" ? product.re : product;
  });
}

/**
 * The length ‖x‖₂ of a real or complex vector, safe from overflow and underflow. The `kind` 1
 * or `Infinity` gives the sum or the largest of a real vector's magnitudes. For a matrix, use
 * `matrixNorm`.
 *
 * @example
 * norm([3, 4]); // 5
 */
export function norm(x: ArrayLike<number>, kind: number = 2): number {
  if (kind !== 1 && kind !== 2 && kind !== Infinity) {
    throw new KrylovError("invalid-argument", "kind must be 1, 2 or Infinity.", {
      argument: "kind",
    });
  }
  checkVector(x, "x", x?.length);
  return withArena((arena) => {
    const space = new VectorSpace(arena, x.length);
    const v = space.from(x);
    if (kind === 1) return v.reduce((sum, value) => sum + Math.abs(value), 0);
    return kind === 2 ? space.norm(v) : space.largest(v);
  });
}
