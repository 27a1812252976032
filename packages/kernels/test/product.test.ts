import { randomSparse } from "@krylov/gallery";
import { jsBackend, withArena } from "@krylov/kernels";
import { unsortedProduct } from "@krylov/kernels/product";
import { rowSweeps } from "@krylov/kernels/projection";
import { stageCsr } from "@krylov/kernels/sparse";
import fc from "fast-check";
import { expect, test } from "vitest";
import { difference, norm, product } from "../../../test/support/plain.js";

const field = fc.constantFrom("real", "complex");
const wave = (n, kind) =>
  new Float64Array(kind === "real" ? n : 2 * n).map((_, k) => Math.sin(k + 1));
const expectClose = (x, y) =>
  expect(norm(difference(x, y))).toBeLessThanOrEqual(1e-12 * (1 + norm(y)));

test("a product of matrices acts as its factors do in turn, and repeats no column", () => {
  const sizes = fc.tuple(fc.nat(25), fc.nat(25), fc.nat(25), fc.nat(6));
  const property = fc.property(sizes, field, fc.nat(), ([m, k, n, perRow], kind, seed) => {
    const A = randomSparse(m, k, { field: kind, perRow, seed });
    const B = randomSparse(k, n, { field: kind, perRow, seed: seed + 1 });
    for (const backend of [undefined, jsBackend()]) {
      withArena((arena) => {
        const C = unsortedProduct(arena, stageCsr(arena, A), stageCsr(arena, B));
        expectClose(product(C, wave(n, kind)), product(A, product(B, wave(n, kind))));
        for (let i = 0; i < m; i++) {
          const row = C.columnIndices.subarray(C.rowPointers[i], C.rowPointers[i + 1]);
          expect(new Set(row).size).toBe(row.length);
        }
      }, backend);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("row sweeps agree with their twins, and keep z = Aᴴy", () => {
  const sizes = fc.tuple(fc.nat(25), fc.nat(25), fc.nat(7));
  const flags = fc.tuple(fc.boolean(), fc.boolean());
  const property = fc.property(
    sizes,
    flags,
    field,
    ([m, n, perRow], [backward, hasTarget], kind) => {
      const A = randomSparse(m, n, { field: kind, perRow });
      const [fast, plain] = [undefined, jsBackend()].map((backend) =>
        withArena((arena) => {
          const y = arena.copy(wave(m, kind));
          const z = arena.copy(product(A, y, { adjoint: true }));
          rowSweeps(arena, A, 1.3)(hasTarget ? arena.copy(y) : undefined, y, z, backward);
          expectClose(z, product(A, y, { adjoint: true }));
          return y.slice();
        }, backend),
      );
      expectClose(fast, plain);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 150 });
});
