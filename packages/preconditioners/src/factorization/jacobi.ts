import { definePreconditioner, entriesOf } from "@krylov/core";
import type { Arena, CsrData, LinearOperator, PreconditionerSetup, Product } from "@krylov/core";
import { diagonalPlaces, Inspection, widthOf } from "@krylov/core/internal";
import { splitRange } from "@krylov/kernels";
import { placeKernels } from "@krylov/kernels/places";
import { invert, magnitude } from "@krylov/kernels/triangular";
import { vectorKernels } from "@krylov/kernels/vector";

/** The options of {@link jacobi}. */
export interface JacobiOptions {
  /** Use |diag(A)|, which is positive definite, as `minres` needs. */
  absolute: boolean;
}

/** What {@link jacobi} did. */
export interface JacobiInfo {
  /** Zero or missing diagonal entries, for which the largest entry of the row stands in. */
  readonly replacedPivots: number;
}

function diagonalProduct(arena: Arena, entries: Float64Array, sign: number): Product {
  const d = arena.hold(entries);
  const split = splitRange(d.length);
  const { multiplyDot, multiplyComplex } = arena.kernels(vectorKernels);
  if (sign !== 0) return { apply: (x, y) => void multiplyComplex(split, 0, y, d, x, sign) };
  const applyDot = (x: Float64Array, y: Float64Array): number => multiplyDot(split, 1, y, d, x)[0];
  return { apply: applyDot, applyDot };
}

/** The usual case, on the kernels: a real diagonal without a zero. */
function plainDiagonal(
  A: Inspection,
  absolute: boolean,
  inverse: Float64Array,
): PreconditionerSetup<JacobiInfo> | undefined {
  const { invertDiagonal } = A.arena.kernels(placeKernels);
  if (!invertDiagonal(A.rows, diagonalPlaces(A), A.values, absolute, inverse)) return undefined;
  return {
    info: { replacedPivots: 0 },
    hermitian: true,
    attach: (arena) => diagonalProduct(arena, inverse, 0),
  };
}

function anyDiagonal(entries: CsrData, absolute: boolean): PreconditionerSetup<JacobiInfo> {
  const { rows, field, rowPointers, values } = entries;
  const width = widthOf(field);
  const inverse = new Float64Array(width * rows);
  let replacedPivots = 0;
  let hermitian = true;
  let lastSize = 1;
  const places = diagonalPlaces(entries);
  for (let i = 0; i < rows; i++) {
    let k = places[i];
    const stored = k >= 0;
    let re = stored ? values[width * k] : 0;
    let im = stored && width === 2 ? values[2 * k + 1] : 0;
    if (absolute) {
      re = im === 0 ? Math.abs(re) : Math.hypot(re, im);
      im = 0;
    }
    if (1 / (Math.abs(re) + Math.abs(im)) === Infinity) {
      re = im = 0;
      for (k = rowPointers[i]; k < rowPointers[i + 1]; k++)
        re = Math.max(re, magnitude(values, k, width));
      if (1 / re === Infinity) re = lastSize;
      replacedPivots++;
    }
    lastSize = Math.abs(re) + Math.abs(im);
    if (Math.abs(im) > 1e-12 * lastSize) hermitian = false;
    invert(inverse, i, re, im, width);
  }
  // A real diagonal scales both parts of a complex entry alike.
  if (hermitian && width === 2) for (let i = 0; i < rows; i++) inverse[2 * i + 1] = inverse[2 * i];
  return {
    info: { replacedPivots },
    hermitian,
    attach: (arena, adjoint) => diagonalProduct(arena, inverse, hermitian ? 0 : adjoint ? -1 : 1),
  };
}

/**
 * M = diag(A).
 *
 * @example
 * cg(A, b, { preconditioner: jacobi(A) });
 */
export const jacobi = /* @__PURE__ */ definePreconditioner<JacobiOptions, JacobiInfo>({
  name: "jacobi",
  summary: "Divides by the diagonal",
  advice: "Nearly free, and enough when A is diagonally dominant or only badly scaled.",
  reference: "Chandra (1978), §6.2",
  requires: { entries: true },
  supports: { complex: true },
  storage: "one vector",
  options: {
    absolute: {
      type: "boolean",
      default: false,
      summary: "Use |diag(A)|, which is positive definite, as minres needs",
    },
  },
  setUp(A, { absolute }, home) {
    const inverse =
      home && A.field !== "complex" ? home.allocate<Float64Array>(Float64Array, A.rows) : undefined;
    const refresh = (B: LinearOperator): PreconditionerSetup<JacobiInfo> => {
      const entries = entriesOf(B, "jacobi");
      const plain =
        inverse && entries instanceof Inspection && plainDiagonal(entries, absolute, inverse);
      return { ...(plain || anyDiagonal(entries, absolute)), refresh };
    };
    return refresh(A);
  },
});
