import { asOperator, complex, kernelOperator, KrylovError } from "@krylov/core";
import type { LinearOperator, MatrixLike, Scalar, SpaceOperator } from "@krylov/core";
import { hasAdjoint } from "@krylov/core/internal";
import { attachPart, complexOperator, partsOf, shapeOf } from "./parts.js";

type Apply = (x: Float64Array, y: Float64Array) => void;

/** An operator of A's shape that is built from A and one scalar, which its adjoint gets conjugated. */
function withScalar(
  matrix: MatrixLike,
  scalar: Scalar,
  argument: string,
  combine: (A: SpaceOperator, scalar: Scalar) => Apply,
): LinearOperator {
  const value = complex.of(complex.re(scalar ?? NaN), complex.im(scalar ?? NaN));
  if (!Number.isFinite(value.re) || !Number.isFinite(value.im)) {
    const message = `${argument} must be a finite number, or { re, im }.`;
    throw new KrylovError("invalid-argument", message, { argument });
  }
  const A = value.im === 0 ? asOperator(matrix) : complexOperator(matrix);
  const { rows, cols, field, distribution } = A;
  return kernelOperator({
    rows,
    cols,
    field,
    distribution,
    hermitian: A.hermitian && value.im === 0,
    hasAdjoint: hasAdjoint(A),
    attach: (arena, adjoint) => ({
      apply: combine(attachPart(arena, A, adjoint), adjoint ? complex.conj(value) : value),
    }),
  });
}

/** factor·A */
export function scaledOperator(A: MatrixLike, factor: Scalar): LinearOperator {
  return withScalar(A, factor, "factor", (part, a) => (x, y) => {
    if (complex.im(a) === 0) return void part.applyAdd(x, y, complex.re(a), 0);
    part.apply(x, y);
    part.range.scale(y, a, y);
  });
}

/**
 * A − shift·I, with the sign of the solvers' option `shift`.
 *
 * @example
 * const helmholtz = shiftedOperator(poisson2d(50), { re: 0.3, im: 0.1 });
 */
export function shiftedOperator(A: MatrixLike, shift: Scalar): LinearOperator {
  const shifted = withScalar(A, shift, "shift", (part, a) => (x, y) => {
    if (complex.im(a) === 0) return void part.applyAdd(x, y, 1, -complex.re(a), x);
    part.apply(x, y);
    part.range.axpy(y, complex.neg(a), x);
  });
  if (shifted.rows === shifted.cols) return shifted;
  const message = `Only a square operator can be shifted, and A is ${shapeOf(shifted)}.`;
  throw new KrylovError("size-mismatch", message, { argument: "A" });
}

/** The sum of operators of one shape. */
export function sumOperator(...terms: readonly MatrixLike[]): LinearOperator {
  const parts = partsOf(terms, "terms");
  const { rows, cols, field, distribution } = parts[0];
  const index = parts.findIndex((part) => part.rows !== rows || part.cols !== cols);
  if (index >= 0) {
    const message = `terms[${index}] is ${shapeOf(parts[index])}, but terms[0] is ${shapeOf(parts[0])}.`;
    throw new KrylovError("size-mismatch", message, { argument: "terms", index });
  }
  return kernelOperator({
    rows,
    cols,
    field,
    distribution,
    hermitian: parts.every(({ hermitian }) => hermitian),
    hasAdjoint: parts.every(hasAdjoint),
    attach(arena, adjoint) {
      const attached = parts.map((part) => attachPart(arena, part, adjoint));
      return {
        apply: (x, y) => attached.forEach((part, k) => part.applyAdd(x, y, 1, k === 0 ? 0 : 1, y)),
      };
    },
  });
}

/** The product of operators, as it is written: the last acts first. */
export function productOperator(...factors: readonly MatrixLike[]): LinearOperator {
  const parts = partsOf(factors, "factors");
  const index = parts.findIndex((part, k) => k > 0 && part.rows !== parts[k - 1].cols);
  if (index >= 0) {
    const message = `factors[${index}] is ${shapeOf(parts[index])}, but the one before it is ${shapeOf(parts[index - 1])}.`;
    throw new KrylovError("size-mismatch", message, { argument: "factors", index });
  }
  const [first, last] = [parts[0], parts[parts.length - 1]];
  return kernelOperator({
    rows: first.rows,
    cols: last.cols,
    field: first.field,
    distribution: first.distribution &&
      last.distribution && { ...first.distribution, cols: last.distribution.cols },
    hasAdjoint: parts.every(hasAdjoint),
    attach(arena, adjoint) {
      const chain = (adjoint ? parts : parts.toReversed()).map((part) =>
        attachPart(arena, part, adjoint),
      );
      const between = chain.slice(1).map(({ domain }) => domain.create());
      return {
        apply: (x, y) =>
          chain.forEach((part, k) => part.apply(k === 0 ? x : between[k - 1], between[k] ?? y)),
      };
    },
  });
}

/** Aᴴ, which for a real A is its transpose. */
export function adjointOperator(matrix: MatrixLike): LinearOperator {
  const A = asOperator(matrix);
  if (!hasAdjoint(A)) {
    const message = "A has no applyAdjoint, so its adjoint is unknown.";
    throw new KrylovError("missing-adjoint", message, { argument: "A" });
  }
  const { rows, cols, field, hermitian, distribution: split } = A;
  return kernelOperator({
    rows: cols,
    cols: rows,
    field,
    hermitian,
    distribution: split && { ...split, rows: split.cols, cols: split.rows },
    attach(arena, adjoint) {
      const part = attachPart(arena, A, !adjoint);
      return { apply: (x, y) => part.apply(x, y) };
    },
  });
}

/** AᴴA, without forming it. For AAᴴ, pass `adjointOperator(A)`. */
export function normalOperator(A: MatrixLike): LinearOperator {
  return { ...productOperator(adjointOperator(A), A), hermitian: true };
}
