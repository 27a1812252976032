// Regions that hang on weak links, and matrices whose factors have no fill.
import { createSolver, CsrMatrix, poisson2d, scaleMatrix, solve } from "krylov";
import { expect, test } from "vitest";
import { product } from "../../../test/support/plain.js";
import { truss } from "../../../test/support/truss.mjs";

/** The Laplacian of these links [i, j, weight], plus a diagonal. Fixed rows are rows of the identity. */
function network(n, links, diagonal, isFixed = () => false) {
  const entries = Array.from({ length: n }, (_, i) => [i, i, isFixed(i) ? 1 : diagonal(i)]);
  for (const [i, j, weight] of links) {
    if (!isFixed(i)) entries.push([i, i, weight], [i, j, -weight]);
    if (!isFixed(j)) entries.push([j, j, weight], [j, i, -weight]);
  }
  return CsrMatrix.fromTriplets(n, n, ...[0, 1, 2].map((c) => entries.map((entry) => entry[c])));
}

const m = 18;
const n = m ** 3;
const isFloor = (i) => i < m * m;

/** A cube whose two halves are joined by links of the weights `across`. */
function cube(across, diagonal, isFixed) {
  const links = [];
  for (const stride of [1, m, m * m]) {
    for (let i = 0; i < n; i++) {
      if (Math.floor(i / stride) % m === m - 1) continue;
      links.push([i, i + stride, i < n / 2 && i + stride >= n / 2 ? across(i) : 1]);
    }
  }
  return network(n, links, diagonal, isFixed);
}

function expectSolved(A, run = (b) => solve(A, b)) {
  const exact = Float64Array.from(
    { length: A.rows * (A.field === "real" ? 1 : 2) },
    (_, i) => 2 + Math.sin(i * i),
  );
  const result = run(product(A, exact));
  expect(result.converged).toBe(true);
  expect(Math.max(...result.x.map((entry, i) => Math.abs(entry - exact[i])))).toBeLessThan(1e-4);
  return result;
}

const weak = () => 1e-9;
const onFloor = (i) => Number(isFloor(i));

test.each([
  ["rows of the identity", () => cube(weak, () => 0, isFloor)],
  [
    "complex entries",
    () =>
      scaleMatrix(
        cube(weak, () => 0, isFloor),
        { re: 1, im: 2 },
      ),
  ],
  ["a single link", () => cube((i) => (i === n / 2 - 1 ? 1e-7 : 0), onFloor)],
  ["a dominant diagonal in the other half", () => cube(weak, (i) => (i < n / 2 ? 3 : 0))],
])("a weakly linked half comes out right with %s", (_, make) => {
  expectSolved(make());
});

test.each([{}, { preconditioner: "amg" }, { preconditioner: "jacobi" }, { method: "direct" }])(
  "a stiff part on a soft layer is neither shifted nor turned, given %j",
  (options) => {
    for (const soft of [1e-6, 1e-9]) {
      const A = CsrMatrix.fromTriplets(...truss(14, soft));
      expectSolved(A, (b) => solve(A, b, options));
    }
  },
);

/** The same cube, with links of the weights `along(height)` and a flow along its rows. */
function flowing(along, diagonal) {
  const links = [1, m, m * m].flatMap((stride) =>
    Array.from({ length: n }, (_, i) => [i, i + stride, along(Math.floor(i / (m * m)))]).filter(
      ([i]) => Math.floor(i / stride) % m < m - 1,
    ),
  );
  const A = network(n, links, diagonal);
  for (let i = 0; i < n; i++) {
    if (i % m === 0) continue;
    const k = A.columnIndices.indexOf(i - 1, A.rowPointers[i]);
    const flow = -0.3 * A.values[k];
    A.values[k] -= flow;
    A.values[k + 1] += flow;
  }
  return A;
}

test.each([
  [
    "a tiny shift",
    () =>
      cube(
        () => 1,
        () => 1e-9,
      ),
  ],
  [
    "a tiny shift, with a flow",
    () =>
      flowing(
        () => 1,
        () => 1e-9,
      ),
  ],
  [
    "links that weaken layer by layer",
    () => flowing((z) => 10 ** Math.min(0, 1.5 * Math.abs(z - 9) - 9), onFloor),
  ],
])("the level of a region that hangs on %s comes out right", (_, make) => {
  expectSolved(make());
});

test("a plan that is kept for new values sees their weak links", () => {
  const solver = createSolver(cube(weak, () => 5));
  const A = cube(weak, onFloor);
  solver.update(A);
  expectSolved(A, (b) => solver.solve(b));
  solver.dispose();
});

test("rows may differ in size by a factor of 1e200", () => {
  const A = cube(() => 1, onFloor);
  A.values.forEach((_, k) => (A.values[k] *= k < A.rowPointers[n / 2] ? 1e100 : 1e-100));
  expectSolved(A);
});

test.each([1e16, 1e40])(
  "factors are right where rows of sizes %d and its reciprocal meet",
  (size) => {
    const A = poisson2d(12);
    A.values.forEach((_, k) => (A.values[k] *= k < A.rowPointers[70] ? size : 1 / size));
    expectSolved(A);
  },
);

test.each([
  ["chain", (i) => i - 1],
  ["tree", (i) => Math.floor(i * Math.abs(Math.sin(i)))],
])("a long %s is factored at once", (_, parentOf) => {
  const links = Array.from({ length: 29_999 }, (_, i) => [i + 1, parentOf(i + 1), 1]);
  const { attempts, iterations } = expectSolved(network(30_000, links, (i) => Number(i === 0)));
  expect(attempts).toHaveLength(1);
  expect(iterations).toBeLessThan(3);
});
