import { jsBackend, withArena } from "@krylov/kernels";
import {
  block,
  choleskyInPlace,
  multiply,
  solveTriangular,
  symmetricUpdate,
  transposed,
} from "@krylov/kernels/blocked";
import fc from "fast-check";
import { expect, test } from "vitest";

const size = fc.oneof(fc.nat(12), fc.nat(70));
const onBoth = (task) => [undefined, jsBackend()].forEach((backend) => withArena(task, backend));
const at = (A, i, j) => A.values[i * A.rowStep + j * A.colStep];
const wave = (i, j) => Math.sin(1 + 3 * i + j * j);

/** A block with NaN between its columns, or between its rows if it is stored by rows. */
function filled(arena, rows, cols, byRows, entry) {
  if (byRows) return transposed(filled(arena, cols, rows, false, (j, i) => entry(i, j)));
  const values = arena.float64((rows + 2) * cols + 1).fill(NaN);
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) values[i + j * (rows + 2)] = entry(i, j);
  }
  return block(values, rows, cols, rows + 2);
}

function expectEntries(A, entry) {
  let error = 0;
  for (let i = 0; i < A.rows; i++) {
    for (let j = 0; j < A.cols; j++) error = Math.max(error, Math.abs(at(A, i, j) - entry(i, j)));
  }
  expect(error).toBeLessThan(1e-11);
  expect(A.values.filter((value) => !Number.isNaN(value)).length).toBe(A.rows * A.cols);
}

function sum(count, term) {
  let total = 0;
  for (let k = 0; k < count; k++) total += term(k);
  return total;
}

test("products agree with their definition in every layout", () => {
  const flags = fc.array(fc.boolean(), { minLength: 4, maxLength: 4 });
  const property = fc.property(size, size, size, flags, (m, n, k, [a, b, c, add]) =>
    onBoth((arena) => {
      const [A, B] = [filled(arena, m, k, a, wave), filled(arena, k, n, b, wave)];
      const C = filled(arena, m, n, c, () => 7);
      multiply(arena, C, A, B, { alpha: -2, add });
      expectEntries(C, (i, j) => (add ? 7 : 0) - 2 * sum(k, (q) => wave(i, q) * wave(q, j)));
    }),
  );
  const examples = [
    [1030, 5, 3, [false, true, false, false]],
    [110, 6, 530, [true, false, false, false]],
  ];
  fc.assert(property, { seed: 1, numRuns: 60, examples });
});

test("a symmetric update leaves the upper triangle alone", () => {
  const property = fc.property(size, size, fc.boolean(), (n, k, byRows) =>
    onBoth((arena) => {
      const C = filled(arena, n, n, false, () => 7);
      symmetricUpdate(arena, C, filled(arena, n, k, byRows, wave));
      expectEntries(C, (i, j) => (i < j ? 7 : sum(k, (q) => wave(i, q) * wave(j, q))));
    }),
  );
  fc.assert(property, { seed: 2, numRuns: 30, examples: [[130, 260, true]] });
});

test("triangular solves recover a known solution", () => {
  const flags = fc.array(fc.boolean(), { minLength: 4, maxLength: 4 });
  const property = fc.property(size, size, flags, (n, cols, [t, b, upper, unit]) =>
    onBoth((arena) => {
      const stored = (i, j) => (i === j ? 2 : wave(i, j) / n);
      const meant = (i, j) => (i === j ? (unit ? 1 : 2) : i < j === upper ? stored(i, j) : 0);
      const B = filled(arena, n, cols, b, (i, j) => sum(n, (k) => meant(i, k) * wave(k, j)));
      solveTriangular(arena, filled(arena, n, n, t, stored), B, { upper, unit });
      expectEntries(B, wave);
    }),
  );
  fc.assert(property, { seed: 3, numRuns: 40 });
});

test.each([0, 1, 24, 25, 77])("Cholesky recovers a known factor of order %i", (n) =>
  onBoth((arena) => {
    const L = (i, j) => (i < j ? 0 : i === j ? 2 : wave(i, j) / n);
    const product = (i, j) => (i < j ? 0 : sum(n, (k) => L(i, k) * L(j, k)));
    const A = filled(arena, n, n, false, product);
    expect(choleskyInPlace(arena, A)).toBe(n);
    expectEntries(A, L);
    const indefinite = filled(arena, n, n, false, (i, j) =>
      i + j < 2 * n - 2 ? product(i, j) : 0,
    );
    expect(choleskyInPlace(arena, indefinite)).toBe(Math.max(0, n - 1));
  }),
);
