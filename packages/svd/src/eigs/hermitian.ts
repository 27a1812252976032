// A Hermitian matrix has real eigenvalues, for which eigsh has faster plans and a proof.
import { DenseMatrix } from "@krylov/dense";
import type { EigenResult, LinearOperator, Progress } from "@krylov/core";
import { runSpectral } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { automaticEigen } from "../automatic/eigsh.js";
import type { EigsOptions, EigsResult } from "./options.js";

function interleaved(real: Float64Array): Float64Array {
  const values = new Float64Array(2 * real.length);
  real.forEach((value, i) => (values[2 * i] = value));
  return values;
}

/** The answer of eigsh, in the form and the order of eigs. */
export function* throughEigsh(
  A: LinearOperator,
  k: number,
  options: EigsOptions,
): Work<EigsResult> {
  const { which, onIteration } = options;
  const shift = options.shift as number | undefined;
  const score = (value: number): number => {
    if (shift !== undefined) return -Math.abs(value - shift);
    return which === "magnitude" ? Math.abs(value) : which === "largest" ? value : -value;
  };
  const watch =
    onIteration &&
    ((step: Progress): void =>
      onIteration({
        ...step,
        solution: () => interleaved(step.solution().sort((a, b) => score(b) - score(a))),
      }));
  const result = (yield* runSpectral(automaticEigen, A, k, {
    ...options,
    onIteration: watch,
  })) as EigenResult;
  const order = [...result.values.keys()].sort(
    (i, j) => score(result.values[j]) - score(result.values[i]),
  );
  const ordered = (numbers: Float64Array): Float64Array =>
    Float64Array.from(order, (j) => numbers[j]);
  const { rows, cols, field } = result.vectors;
  const vectors = DenseMatrix.zeros(rows, cols, "complex");
  order.slice(0, cols).forEach((j, at) => {
    const x = result.vectors.column(j);
    vectors.values.set(field === "real" ? interleaved(x) : x, 2 * rows * at);
  });
  const { values, residuals, errorBounds } = result;
  return {
    ...result,
    values: interleaved(ordered(values)),
    vectors,
    residuals: ordered(residuals),
    errorBounds: ordered(errorBounds),
  };
}
