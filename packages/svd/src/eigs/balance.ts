// Osborne's balancing: the similarity D⁻¹·A·D that gives each row the size of its column. It undoes a
// poor choice of units, which changes no eigenvalue but can make each of them ill-conditioned.
import type { CsrData } from "@krylov/core";
import { adjointEntries, widthOf } from "@krylov/core/internal";

const MOST_SWEEPS = 60;

/** Σ |aᵢⱼ|·wⱼ over row i, without its diagonal. */
function weightedRow(
  { rowPointers, columnIndices, values, field }: CsrData,
  i: number,
  weights: Float64Array,
): number {
  const width = widthOf(field);
  let sum = 0;
  for (let k = width * rowPointers[i]; k < width * rowPointers[i + 1]; k++) {
    const j = columnIndices[k >> (width - 1)];
    if (j !== i) sum += Math.abs(values[k]) * weights[j];
  }
  return sum;
}

/** D⁻¹·A·D with the diagonal of D, which holds powers of two. There is none if A is balanced. */
export function balance(A: CsrData): { entries: CsrData; scales: Float64Array } | undefined {
  const { rows, cols, field, rowPointers, columnIndices } = A;
  const adjoint = adjointEntries(A);
  const d = new Float64Array(rows).fill(1);
  const inverses = d.slice();
  for (let sweep = 0, change = Infinity; sweep < MOST_SWEEPS && change > 1.05; sweep++) {
    change = 1;
    for (let i = 0; i < rows; i++) {
      const next = Math.sqrt(weightedRow(A, i, d)) / Math.sqrt(weightedRow(adjoint, i, inverses));
      if (!(next > 1e-100 && next < 1e100)) continue;
      change = Math.max(change, next / d[i], d[i] / next);
      [d[i], inverses[i]] = [next, 1 / next];
    }
  }
  const scales = d.map((scale) => 2 ** Math.round(Math.log2(scale)));
  if (scales.every((scale) => scale <= 4 * scales[0] && 4 * scale >= scales[0])) return undefined;
  const width = widthOf(field);
  const values = A.values.slice();
  for (let i = 0; i < rows; i++)
    for (let k = width * rowPointers[i]; k < width * rowPointers[i + 1]; k++)
      values[k] *= scales[columnIndices[k >> (width - 1)]] / scales[i];
  return { entries: { rows, cols, field, rowPointers, columnIndices, values }, scales };
}
