// Plain loops that judge every library's answer, krylov's included.
import type { CsrData } from "@krylov/core";
import { objectives } from "../problems/objectives.js";

export function multiply(A: CsrData, x: Float64Array, adjoint: boolean = false): Float64Array {
  const { rowPointers, columnIndices, values } = A;
  const isComplex = A.field === "complex";
  const y = new Float64Array((isComplex ? 2 : 1) * (adjoint ? A.cols : A.rows));
  for (let i = 0; i < A.rows; i++) {
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
      const to = adjoint ? columnIndices[k] : i;
      const from = adjoint ? i : columnIndices[k];
      if (isComplex) {
        const im = adjoint ? -values[2 * k + 1] : values[2 * k + 1];
        y[2 * to] += values[2 * k] * x[2 * from] - im * x[2 * from + 1];
        y[2 * to + 1] += values[2 * k] * x[2 * from + 1] + im * x[2 * from];
      } else {
        y[to] += values[k] * x[from];
      }
    }
  }
  return y;
}

/** ‖x − factor·y‖; NaN if their lengths differ. */
function distance(x: Float64Array, y: Float64Array, factor: number = 1): number {
  let squares = x.length === y.length ? 0 : NaN;
  for (let i = 0; i < x.length; i++) squares += (x[i] - factor * y[i]) ** 2;
  return Math.sqrt(squares);
}

const norm = (x: Float64Array): number => distance(x, x, 0);
const relativeError = (x: Float64Array, exact: Float64Array): number =>
  distance(x, exact) / norm(exact);

/** The largest residual of a triplet, over σ₁. */
function tripletResidual(A: CsrData, _: Float64Array, answer: Float64Array): number {
  const k = answer.length / (1 + A.rows + A.cols);
  const values = answer.subarray(0, k);
  const residuals = values.map((sigma, j) => {
    const u = answer.subarray(k + j * A.rows).subarray(0, A.rows);
    const v = answer.subarray(k + k * A.rows + j * A.cols).subarray(0, A.cols);
    const residual = Math.max(
      distance(multiply(A, v), u, sigma),
      distance(multiply(A, u, true), v, sigma),
    );
    return residual / Math.min(norm(u), norm(v));
  });
  return Math.max(...residuals) / Math.max(...values);
}

function gradientNorm(_: CsrData, __: Float64Array, x: Float64Array, { name }: Posed): number {
  const gradient = new Float64Array(x.length);
  objectives[name]().evaluate(x, gradient);
  return norm(gradient);
}

/** The name of the input, and the options of the call. */
interface Posed {
  readonly name: string;
  readonly shift?: number;
}

type Residual = (A: CsrData, b: Float64Array, answer: Float64Array, posed: Posed) => number;

const solve: Residual = (A, b, x) => relativeError(multiply(A, x), b);

/** By job, the residual of an answer. */
export const residuals: Record<string, Residual> = {
  solve,
  pressure: solve,
  threads: solve,
  factor: solve,
  many: solve,
  wait: solve,
  // (A − shift·I)·x = ones
  shifted: (A, b, x, { shift = 0 }) =>
    relativeError(
      multiply(A, x).map((value, i) => value - shift * x[i]),
      b.map(() => 1),
    ),
  // pandas does not round correctly by default.
  table: (A, _, values) => relativeError(values, A.values),
  minimize: gradientNorm,
  lstsq: (A, b, x) => relativeError(multiply(A, multiply(A, x), true), multiply(A, b, true)),
  svds: tripletResidual,
  product: (A, x, y) => relativeError(y, multiply(A, x)),
  // Every value must be correctly rounded.
  read: (A, _, values) => (distance(values, A.values) === 0 ? 0 : 1),
};

/** The reference answer of a field job: ascending values, or x, of which the first `watch` count singly. */
export interface JobTruth {
  readonly values?: readonly number[];
  readonly x?: Float64Array;
  readonly watch?: number;
}

export interface JobAnswer {
  readonly values?: ArrayLike<number>;
  readonly x?: ArrayLike<number>;
}

/** The worst relative error. A zero eigenvalue is measured against the least nonzero one. */
export function jobError({ values = [], x, watch }: JobTruth, answer: JobAnswer): number {
  const found = Float64Array.from((x ? answer.x : answer.values) ?? []);
  if (x && !watch) return relativeError(found, x);
  if (!x) found.sort();
  const truth = x ? [...x.subarray(0, watch)] : values;
  const unit = truth.find(Boolean) ?? 1;
  return Math.max(...truth.map((value, i) => Math.abs((found[i] - value) / (value || unit))));
}
