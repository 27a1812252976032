// How a composite operator takes its parts in, and puts them on the kernels.
import {
  asOperator,
  attachOperator,
  kernelOperator,
  KrylovError,
  SpaceOperator,
} from "@krylov/core";
import type { Arena, LinearOperator, MatrixLike } from "@krylov/core";
import { checkEntries, hasAdjoint, spacesOf } from "@krylov/core/internal";

/** A or Aᴴ on the kernels of an arena. A matrix is checked each time, since its arrays can be edited. */
export function attachPart(arena: Arena, A: LinearOperator, adjoint: boolean): SpaceOperator {
  if (A.toCsr && !A.attach) checkEntries(A.toCsr());
  const { domain, range } = spacesOf(arena, A);
  return new SpaceOperator({
    domain: adjoint ? range : domain,
    range: adjoint ? domain : range,
    product: attachOperator(arena, A, adjoint),
    adjoint: () => attachOperator(arena, A, !adjoint),
  });
}

/**
 * A real operator for complex vectors: it acts on their two parts alike. The algebra does this by
 * itself when another part or a factor is complex.
 *
 * @example
 * const { x } = solve(complexOperator(A), interleavedB);
 */
export function complexOperator(matrix: MatrixLike): LinearOperator {
  const A = asOperator(matrix);
  if (A.field === "complex") return A;
  const { rows, cols, hermitian, distribution } = A;
  return kernelOperator({
    rows,
    cols,
    field: "complex",
    hermitian,
    distribution,
    hasAdjoint: hasAdjoint(A),
    attach(arena, adjoint) {
      const real = attachPart(arena, A, adjoint);
      const [input, output] = [real.domain.create(), real.range.create()];
      return {
        apply(x, y) {
          for (let part = 0; part < 2; part++) {
            for (let i = 0; i < input.length; i++) input[i] = x[2 * i + part];
            real.apply(input, output);
            for (let i = 0; i < output.length; i++) y[2 * i + part] = output[i];
          }
        },
      };
    },
  });
}

/** At least one operator, all complex if any is. */
export function partsOf(
  list: readonly MatrixLike[],
  argument: string,
  nameOf = (k: number): string => `${argument}[${k}]`,
): LinearOperator[] {
  if (!Array.isArray(list) || list.length === 0) {
    const message = `${argument} must hold at least one operator.`;
    throw new KrylovError("invalid-argument", message, { argument });
  }
  const parts = list.map((part, k) => asOperator(part, nameOf(k)));
  const index = parts.findIndex((part) => !part.distribution !== !parts[0].distribution);
  if (index >= 0) {
    const message = `Of ${nameOf(0)} and ${nameOf(index)}, only one is split across processes.`;
    throw new KrylovError("unsupported", message, { argument, index });
  }
  return parts.some(({ field }) => field === "complex") ? parts.map(complexOperator) : parts;
}

export const shapeOf = ({ rows, cols }: LinearOperator): string => `${rows}×${cols}`;
