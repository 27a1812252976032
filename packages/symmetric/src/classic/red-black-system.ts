import { attachOperator, SpaceOperator, VectorSpace } from "@krylov/core";
import type { LinearOperator, MethodContext, OptionSpecs, Vector } from "@krylov/core";
import { blockJacobi } from "@krylov/preconditioners";
import { CsrMatrix, redBlackOrdering, submatrix } from "@krylov/sparse";
import type { RedBlackOptions } from "@krylov/sparse";

export const redBlackOptions: OptionSpecs<RedBlackOptions> = {
  blockSize: {
    type: "integer",
    min: 1,
    default: 1,
    summary: "Consecutive unknowns that are solved for together, such as a grid line",
  },
};

export const redBlackRequirements = {
  symmetric: true,
  definite: true,
  entries: true,
  structure: "a red-black ordering, as five- and seven-point grids have",
};

/** A·x = b as [S C; Cᵀ T]·(x₁; x₂) = (f₁; f₂), where S and T are block diagonal. Chandra's Q is −C. */
export interface RedBlackSystem {
  readonly red: VectorSpace;
  readonly black: VectorSpace;
  readonly S: SpaceOperator;
  readonly C: SpaceOperator;
  readonly inverseOfS: SpaceOperator;
  readonly inverseOfT: SpaceOperator;
  /** f₁ − C·T⁻¹f₂: the whole residual at x₁ = 0, once x₂ has been solved for. */
  readonly rhs: Vector;
  /** Writes x₁, and the x₂ that belongs to it, to a whole vector. */
  expand(x1: Vector, out: Vector): void;
}

export function redBlackSystem(
  { space, b, entries }: MethodContext,
  { blockSize }: RedBlackOptions,
): RedBlackSystem {
  const { arena } = space;
  const A = CsrMatrix.adopt(entries());
  const { order, redCount } = redBlackOrdering(A, { blockSize });
  const [reds, blacks] = [order.subarray(0, redCount), order.subarray(redCount)];
  const [red, black] = [reds, blacks].map(({ length }) => new VectorSpace(arena, length));
  const between = (domain: VectorSpace, range: VectorSpace, B: LinearOperator): SpaceOperator =>
    new SpaceOperator({
      domain,
      range,
      product: attachOperator(arena, B),
      adjoint: () => attachOperator(arena, B, true),
    });
  const selection = (range: VectorSpace, chosen: Int32Array): SpaceOperator => {
    const ones = new Float64Array(chosen.length).fill(1);
    const places = chosen.map((_, k) => k);
    return between(
      space,
      range,
      CsrMatrix.fromTriplets(chosen.length, A.cols, places, chosen, ones),
    );
  };

  const S = submatrix(A, reds, reds);
  const C = between(black, red, submatrix(A, reds, blacks));
  const inverseOfT = between(
    black,
    black,
    blockJacobi(submatrix(A, blacks, blacks), { blockSize }),
  );
  const [toRed, toBlack] = [selection(red, reds), selection(black, blacks)];
  const [rhs, f2, r2, x2] = [red.create(), black.create(), black.create(), black.create()];
  toRed.apply(b, rhs);
  toBlack.apply(b, f2);
  inverseOfT.apply(f2, x2);
  C.applyAdd(x2, rhs, -1, 1, rhs); // rhs = f₁ − C·T⁻¹f₂
  return {
    red,
    black,
    S: between(red, red, S),
    C,
    inverseOfS: between(red, red, blockJacobi(S, { blockSize })),
    inverseOfT,
    rhs,
    expand(x1, out) {
      C.adjoint.applyAdd(x1, r2, -1, 1, f2); // r₂ = f₂ − Cᵀx₁
      inverseOfT.apply(r2, x2);
      toRed.adjoint.apply(x1, out);
      toBlack.adjoint.applyAdd(x2, out, 1, 1, out); // x₂ goes to the black places of out.
    },
  };
}

/** The two methods are preconditioned by the diagonal blocks, so an indefinite M means an indefinite A. */
export const INDEFINITE = { status: "indefinite-matrix" } as const;
