import {
  asOperator,
  attachOperator,
  kernelOperator,
  KrylovError,
  resolveOptions,
  VectorSpace,
} from "@krylov/core";
import type { CsrData, Field, LinearOperator, OperatorFunction, OptionSpecs } from "@krylov/core";
import { checkVector, csrOperator, onDiagonal, widthOf } from "@krylov/core/internal";

/** What {@link functionOperator} must know beside the function. */
export interface FunctionOperatorOptions {
  rows: number;
  /** `rows` unless stated. */
  cols?: number;
  field?: Field;
  /** Writes Aᴴ·x into y, or returns it. */
  applyAdjoint?: OperatorFunction;
  /** A promise that A = Aᴴ, which makes `applyAdjoint` needless. */
  hermitian?: boolean;
}

const functionOptions: OptionSpecs<FunctionOperatorOptions> = {
  rows: { type: "integer", min: 0, summary: "The entries of A·x" },
  cols: { type: "integer", min: 0, summary: "The entries of x" },
  field: {
    type: "choice",
    choices: ["real", "complex"],
    default: "real",
    summary: "The kind of entry",
  },
  applyAdjoint: { type: "function", summary: "The product with Aᴴ" },
  hermitian: { type: "boolean", default: false, summary: "A promise that A = Aᴴ" },
};

/**
 * An operator from a function that writes A·x into y, which starts as zeros, or returns it.
 *
 * @example
 * const reverse = functionOperator((x) => x.toReversed(), { rows: 5, hermitian: true });
 */
export function functionOperator(
  apply: OperatorFunction,
  options: FunctionOperatorOptions,
): LinearOperator {
  const {
    rows,
    cols = rows,
    field,
    hermitian,
    applyAdjoint,
  } = resolveOptions("functionOperator", functionOptions, options);
  const A = asOperator({ rows, cols, field, hermitian, apply, applyAdjoint });
  if (hermitian && rows !== cols) {
    throw new KrylovError("size-mismatch", `A ${rows}×${cols} operator cannot be Hermitian.`, {
      option: "hermitian",
    });
  }
  return kernelOperator({
    ...A,
    hasAdjoint: hermitian || applyAdjoint !== undefined,
    attach: (arena, adjoint) => attachOperator(arena, A, adjoint),
  });
}

/** The identity of order n. */
export function identityOperator(n: number, field: Field = "real"): LinearOperator {
  const width = widthOf(field);
  const identity = kernelOperator({
    rows: n,
    cols: n,
    field,
    hermitian: true,
    attach(arena) {
      const space = new VectorSpace(arena, n, field);
      return { apply: (x, y) => space.copy(y, x) };
    },
  });
  const toCsr = (): CsrData =>
    onDiagonal(
      new Float64Array(width * n).map((_, k) => Number(k % width === 0)),
      field,
    );
  return asOperator({ ...identity, toCsr }, "identityOperator");
}

/** The operator that multiplies entry by entry with a copy of `diagonal`. */
export function diagonalOperator(
  diagonal: ArrayLike<number>,
  field: Field = "real",
): LinearOperator {
  checkVector(diagonal, "diagonal", Math.ceil(diagonal?.length / widthOf(field)), field);
  const values = new Float64Array(diagonal);
  const hermitian = field === "real" || values.every((value, k) => k % 2 === 0 || value === 0);
  const A = asOperator(csrOperator(onDiagonal(values, field)), "diagonalOperator");
  const attach: LinearOperator["attach"] = (arena, adjoint) => attachOperator(arena, A, adjoint);
  return { ...kernelOperator({ ...A, hermitian, attach }), toCsr: A.toCsr };
}
