import { configure, splitRange, withArena } from "@krylov/kernels";
import { fitKernels } from "@krylov/kernels/fit";
import { tableKernels } from "@krylov/kernels/table";
import { afterAll, describe, expect, test } from "vitest";

const list = (n, entry) => Array.from({ length: n }, (_, i) => entry(i));
const sum = (n, term) => list(n, term).reduce((a, b) => a + b, 0);
/** Small whole numbers, so that every sum is exact in any order. */
const whole = (n, seed) => Float64Array.from(list(n, (i) => ((i * i + seed * i + seed) % 19) - 9));
const plain = (x) => Array.from(x, (entry) => entry + 0);

afterAll(() => configure({ backend: "wasm" }));

describe.each(["wasm", "js"])("on %s", (backend) => {
  const shapes = test.each([
    [1, 1],
    [6, 3],
    [7, 10],
    [301, 45],
  ]);
  const run = (task) => (configure({ backend }), withArena(task));

  shapes("products with the sizes of a dense %i×%i matrix", (m, n) =>
    run((arena) => {
      const [A, x, y] = [whole(m * n, 1), whole(n, 2), whole(m, 3)].map((v) => arena.copy(v));
      const [Ax, Aty] = [arena.float64(m).fill(NaN), arena.float64(n).fill(NaN)];
      const { denseRowSizes, denseColumnSizes } = arena.kernels(fitKernels);
      denseRowSizes(splitRange(m, n), 0, A, m, n, x, Ax);
      denseColumnSizes(splitRange(n, m), 0, A, m, y, Aty);
      expect(plain(Ax)).toEqual(list(m, (i) => sum(n, (j) => Math.abs(A[j * m + i]) * x[j])));
      expect(plain(Aty)).toEqual(list(n, (j) => sum(m, (i) => Math.abs(A[j * m + i]) * y[i])));
    }),
  );

  shapes("the three passes over a %i×%i table", (m, n) =>
    run((arena) => {
      const [A, x, y] = [whole(m * n, 1), whole(n, 2), whole(m, 3)].map((v) => arena.copy(v));
      const [Ax, shares] = [arena.float64(m), arena.float64(2 * n)];
      const grain = Math.ceil(m / 2);
      const sweep = (...vectors) =>
        arena.kernels(tableKernels).sweepRows({ length: m, grain }, 0, A, n, ...vectors, grain);
      const adjoint = (t) => list(n, (j) => sum(m, (i) => A[i * n + j] * t[i]));
      const total = () => list(n, (j) => shares[j] + shares[n + j] + 0);
      sweep(x, Ax, undefined);
      expect(plain(Ax)).toEqual(list(m, (i) => sum(n, (j) => A[i * n + j] * x[j])));
      sweep(undefined, y, shares);
      expect(total()).toEqual(adjoint(y));
      sweep(x, undefined, shares);
      expect(total()).toEqual(adjoint(Ax));
    }),
  );

  test.each([1, 2, 7, 10])("a symmetric product of order %i reads the lower triangle", (n) =>
    run((arena) => {
      const G = arena.copy(
        whole(n * n, 4).map((entry, k) => (k % n < Math.floor(k / n) ? NaN : entry)),
      );
      const [x, y] = [arena.copy(whole(n, 2)), arena.float64(n).fill(1)];
      arena.kernels(tableKernels).addSymmetric(n, G, x, y);
      const entry = (i, j) => G[Math.min(i, j) * n + Math.max(i, j)];
      expect(plain(y)).toEqual(list(n, (i) => 1 + sum(n, (j) => entry(i, j) * x[j])));
    }),
  );

  test("precise dot products keep what cancellation would lose", () =>
    run((arena) => {
      const big = 2 ** 30;
      const a = arena.copy(Float64Array.of(big + 1, 3, -big, 1e-3, 0));
      const y = arena.copy(Float64Array.of(big - 1, 1, big, 0, 5));
      const x = arena.float64(1);
      arena.kernels(fitKernels).preciseDots(splitRange(1), 0, a, 5, y, x);
      expect(x[0]).toBe(2);
    }));
});
