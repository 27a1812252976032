// Plain loops that check results without the code under test. Complex vectors are interleaved.

/** A·x, or Aᴴ·x, for a CSR matrix. */
export function product(A, x, { adjoint = false } = {}) {
  const width = A.field === "complex" ? 2 : 1;
  const y = new Float64Array(width * (adjoint ? A.cols : A.rows));
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.rowPointers[i]; k < A.rowPointers[i + 1]; k++) {
      const [to, from] = adjoint ? [A.columnIndices[k], i] : [i, A.columnIndices[k]];
      if (width === 1) {
        y[to] += A.values[k] * x[from];
      } else {
        const re = A.values[2 * k];
        const im = adjoint ? -A.values[2 * k + 1] : A.values[2 * k + 1];
        y[2 * to] += re * x[2 * from] - im * x[2 * from + 1];
        y[2 * to + 1] += re * x[2 * from + 1] + im * x[2 * from];
      }
    }
  }
  return y;
}

export const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);

export function norm(x) {
  const largest = x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest && largest * Math.sqrt(x.reduce((sum, value) => sum + (value / largest) ** 2, 0));
}

export const difference = (x, y) => Float64Array.from(x, (value, i) => value - y[i]);

export const relativeError = (x, exact) => norm(difference(x, exact)) / norm(exact);

export const relativeResidual = (A, b, x) => relativeError(product(A, x), b);

export const ones = (n) => new Float64Array(n).fill(1);
