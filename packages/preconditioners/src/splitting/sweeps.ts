import type { Arena, CsrData, Product } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { inParts } from "@krylov/kernels/portable";
import { attachFactors, multiply, triangularKernels } from "@krylov/kernels/triangular";
import type { Arrangement, TriangularFactors } from "@krylov/kernels/triangular";
import { PHASE } from "../factorization/on-pattern.js";
import { emptyLike, invertDiagonal, onesLike, selecting } from "./parts.js";

/** Entry i of a vector, times `scale[i]`, is number `order[i]` among the unknowns of the factors. */
export interface Embedding {
  readonly input: Arrangement;
  /** Where the forward solve leaves its result. */
  readonly middle: Arrangement;
  readonly output: Arrangement;
}

type BothFactors = TriangularFactors & { readonly lower: CsrData; readonly upper: CsrData };

/** The sweeps of SOR or SSOR as triangular solves, which may have more unknowns than A. */
export interface Sweeps {
  readonly factors: BothFactors;
  readonly embedding?: Embedding;
  readonly replacedPivots: number;
}

/** (I + ωLD⁻¹)·D·(I + ωD⁻¹U)/(ω(2 − ω)) if `symmetric`, else (I + ωLD⁻¹)·D/ω. */
export function* pointSweeps(A: CsrData, omega: number, symmetric: boolean): Work<Sweeps> {
  const width = widthOf(A.field);
  const { inverse, replacedPivots } = invertDiagonal(A);
  for (let k = 0; k < inverse.length; k++) inverse[k] *= omega;
  const lower = yield* selecting(A, (i, j) => j < i);
  const upper = symmetric ? yield* selecting(A, (i, j) => j > i) : emptyLike(A);
  for (const { rowPointers, columnIndices, values } of [lower, upper]) {
    yield* inParts(PHASE, A.rows, values.length, (from, to) => {
      for (let i = from; i < to; i++) {
        for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
          multiply(values, k, values, k, inverse, Math.min(i, columnIndices[k]), width);
        }
      }
    });
  }
  for (let k = 0; symmetric && k < inverse.length; k++) inverse[k] *= 2 - omega;
  return { factors: { lower, inverseDiagonal: inverse, upper }, replacedPivots };
}

function attachEmbedded(
  arena: Arena,
  factors: BothFactors,
  adjoint: boolean,
  ends?: readonly Arrangement[],
): Product {
  const solve = attachFactors(arena, factors, adjoint);
  if (!ends) return solve;
  const [from, to] = (adjoint ? [ends[1], ends[0]] : ends).map(({ order, scale }) => ({
    order: arena.hold(order),
    scale: arena.hold(scale),
  }));
  const { gather, scatter } = arena.kernels(triangularKernels);
  const width = widthOf(factors.upper.field);
  const [b, z] = [0, 1].map(() => arena.float64(factors.inverseDiagonal.length));
  return {
    apply(x, y) {
      scatter(from.order.length, width, from.order, from.scale, x, b);
      solve.apply(b, z);
      gather(to.order.length, width, to.order, to.scale, z, y);
    },
  };
}

/** The product with M⁻¹ or M⁻ᴴ. */
export function attachSweeps(arena: Arena, sweeps: Sweeps, adjoint: boolean): Product {
  const { factors, embedding } = sweeps;
  return attachEmbedded(arena, factors, adjoint, embedding && [embedding.input, embedding.output]);
}

/** The forward sweep of SSOR, or the rest. */
export function attachHalf(arena: Arena, sweeps: Sweeps, side: "left" | "right"): Product {
  const { factors, embedding } = sweeps;
  const none = emptyLike(factors.upper);
  if (side === "right") {
    const ends = embedding && [embedding.middle, embedding.output];
    return attachEmbedded(arena, { ...factors, lower: none }, false, ends);
  }
  const forward = { lower: factors.lower, inverseDiagonal: onesLike(none), upper: none };
  return attachEmbedded(arena, forward, false, embedding && [embedding.input, embedding.middle]);
}
