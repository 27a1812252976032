// Reorders a Schur form by exchanging neighbouring blocks, as Bai and Demmel (1993) do.
import { complex } from "@krylov/core";
import { givens } from "./givens.js";
import type { Schur } from "./schur.js";

/** Solves a tiny system, given as rows with their right-hand sides, with no pivot below `least`. */
function solveTiny(rows: number[][], least: number): number[] {
  const n = rows.length;
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i < n; i++)
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[k], rows[i]] = [rows[i], rows[k]];
    if (Math.abs(rows[k][k]) < least) rows[k][k] = least;
    for (let i = k + 1; i < n; i++) {
      const multiplier = rows[i][k] / rows[k][k];
      for (let j = k; j <= n; j++) rows[i][j] -= multiplier * rows[k][j];
    }
  }
  const x = rows.map((row) => row[n]);
  for (let k = n - 1; k >= 0; k--) {
    for (let j = k + 1; j < n; j++) x[k] -= rows[k][j] * x[j];
    x[k] /= rows[k][k];
  }
  return x;
}

/** Exchanges the block A of order p at row `at` with the block B of order q after it, in [A C; 0 B]. */
function exchange(form: Schur, at: number, p: number, q: number): void {
  const end = at + p + q;
  if (p + q === 2) {
    const gap = complex.sub(form.entry(at + 1, at + 1), form.entry(at, at));
    form.rotate(at, form.entry(at, at + 1), form.t.field === "real" ? gap.re : gap, at, end);
    return form.clear(at + 1, at);
  }
  // With A·X − X·B = C, the columns of [−X; I] span the invariant subspace of B's eigenvalues.
  const t = (i: number, j: number): number => form.entry(at + i, at + j) as number;
  const rows = Array.from({ length: p * q }, (_, row) => {
    const [i, j] = [row % p, Math.floor(row / p)];
    const equation = new Array<number>(p * q + 1).fill(0);
    for (let l = 0; l < p; l++) equation[l + p * j] += t(i, l);
    for (let l = 0; l < q; l++) equation[i + p * l] -= t(p + l, p + j);
    return equation.fill(t(i, p + j), p * q);
  });
  const X = solveTiny(rows, Number.EPSILON * Math.max(...rows.flat().map(Math.abs), 1e-280));
  const columns = Array.from({ length: q }, (_, j) =>
    Array.from({ length: p + q }, (_, i) => (i < p ? -X[i + p * j] : Number(i - p === j))),
  );
  for (let j = 0; j < q; j++) {
    for (let i = p + j - 1; i >= j; i--) {
      const [a, b] = columns[j].slice(i);
      const { c, s } = givens(a, b);
      form.rotate(at + i, a, b, at, end);
      for (const x of columns)
        [x[i], x[i + 1]] = [c * x[i] + s * x[i + 1], c * x[i + 1] - s * x[i]];
    }
  }
  for (let j = 0; j < q; j++) for (let i = q; i < p + q; i++) form.clear(at + i, at + j);
}

/**
 * Moves the chosen eigenvalues to the front, in their present order. A conjugate pair moves if either
 * of its values is chosen. Returns the former positions of those that are now in front.
 */
export function moveToFront(form: Schur, isChosen: (position: number) => boolean): number[] {
  const moved: number[] = [];
  const passed: number[] = [];
  const starts: number[] = [];
  for (let i = 0; i < form.order; i += form.blockAt(i)) starts.push(i);
  for (const i of starts) {
    const q = form.blockAt(i);
    if (!isChosen(i) && !isChosen(i + q - 1)) {
      passed.unshift(q);
      continue;
    }
    let at = i;
    for (const p of passed) exchange(form, (at -= p), p, q);
    moved.push(...[i, i + 1].slice(0, q));
  }
  return moved;
}
