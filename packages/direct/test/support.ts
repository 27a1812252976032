// Dense matrices as rows of [re, im], and answers for them that owe nothing to the code under test.
import { configure } from "@krylov/core";
import { CsrMatrix } from "@krylov/sparse";

export function onBothBackends(task) {
  try {
    for (const backend of ["js", "wasm"]) {
      configure({ backend });
      task(backend);
    }
  } finally {
    configure({ backend: "wasm" });
  }
}

/** Numbers between −1 and 1. */
export function uniform(seed) {
  let state = (seed % 2147483646) + 1;
  const next = () => (state = (state * 48271) % 2147483647) / 2 ** 30 - 1;
  next();
  next();
  return next;
}

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const square = (n, entry) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));

/** `mirror` is "hermitian", "symmetric" or "none"; `diagonal` is the share of nonzeros on it. */
export function randomRows({ n, field, mirror, density, diagonal = 1, boost = 0, seed }) {
  const random = uniform(seed);
  const rows = square(n, (i, j) => {
    if (Math.abs(random()) > (i === j ? diagonal : density)) return [0, 0];
    const isReal = field === "real" || (i === j && mirror === "hermitian");
    return [random() + (i === j ? boost : 0), isReal ? 0 : random()];
  });
  if (mirror === "none") return rows;
  const sign = mirror === "hermitian" ? -1 : 1;
  return square(n, (i, j) => (j <= i ? rows[i][j] : [rows[j][i][0], sign * rows[j][i][1]]));
}

export function sparseOf(rows, field) {
  const [rowPointers, columnIndices, values] = [[0], [], []];
  for (const row of rows) {
    row.forEach(([re, im], j) => {
      if (re === 0 && im === 0) return;
      columnIndices.push(j);
      values.push(...(field === "real" ? [re] : [re, im]));
    });
    rowPointers.push(columnIndices.length);
  }
  const n = rows.length;
  return CsrMatrix.from({ rows: n, cols: n, field, rowPointers, columnIndices, values });
}

/** The sizes of the pivots of Gaussian elimination with complete pivoting. */
export function densePivots(given) {
  const rows = given.map((row) => [...row]);
  const pivots = [];
  while (rows.length > 0) {
    let [size, r, c] = [-1, 0, 0];
    rows.forEach((row, i) =>
      row.forEach(([re, im], j) => {
        if (re * re + im * im > size) [size, r, c] = [re * re + im * im, i, j];
      }),
    );
    pivots.push(Math.sqrt(size));
    const [top] = rows.splice(r, 1);
    const [[re, im]] = top.splice(c, 1);
    for (const row of rows) {
      const factor = times(row.splice(c, 1)[0], [re / (size || 1), -im / (size || 1)]);
      top.forEach((entry, j) => {
        const [a, b] = times(factor, entry);
        row[j] = [row[j][0] - a, row[j][1] - b];
      });
    }
  }
  return pivots;
}

/** The eigenvalues of a Hermitian matrix, by Jacobi's rotations of [Re −Im; Im Re], which has each twice. */
export function denseEigenvalues(rows, field) {
  const [n, copies] = [rows.length, field === "real" ? 1 : 2];
  const a = square(copies * n, (i, j) => {
    const [re, im] = rows[i % n][j % n];
    return i < n === j < n ? re : i < n ? -im : im;
  });
  for (let sweep = 0, moved = true; sweep < 40 && moved; sweep++) {
    moved = false;
    for (let p = 0; p < a.length; p++) {
      for (let q = 0; q < p; q++) {
        if (Math.abs(a[p][q]) < 1e-15) continue;
        moved = true;
        const angle = Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p])) / 2;
        const [c, s] = [Math.cos(angle), Math.sin(angle)];
        for (const row of a) {
          const first = row[p];
          row[p] = c * first - s * row[q];
          row[q] = s * first + c * row[q];
        }
        for (let j = 0; j < a.length; j++) {
          const first = a[p][j];
          a[p][j] = c * first - s * a[q][j];
          a[q][j] = s * first + c * a[q][j];
        }
      }
    }
  }
  return a
    .map((row, i) => row[i])
    .sort((x, y) => x - y)
    .filter((_, i) => i % copies === 0);
}

export const randomVector = (A, seed) =>
  new Float64Array((A.field === "real" ? 1 : 2) * A.rows).map(uniform(seed));
