import { createRandom } from "@krylov/core";
import { jsBackend, withArena } from "@krylov/kernels";
import { gramProducts } from "@krylov/kernels/gram";
import { stageCsr } from "@krylov/kernels/sparse";
import { CsrMatrix } from "@krylov/sparse";
import fc from "fast-check";
import { expect, test } from "vitest";
import { difference, norm, product } from "../../../test/support/plain.js";

test("both backends give A·x, Aᵀx and AᵀA·x, with empty and long rows", () => {
  const size = fc.integer({ min: 0, max: 40 });
  const property = fc.property(
    size,
    size,
    fc.integer(),
    fc.constantFrom(1, 20),
    (height, cols, seed, factor) => {
      const random = createRandom(seed);
      const rows = height * factor;
      const [i, j] = [[], []];
      for (let row = 0; row < rows; row++) {
        const density = [0, 0.2, 0.2, 1][random.integer(4)];
        for (let column = 0; column < cols; column++) {
          if (random.uniform() >= density) continue;
          i.push(row);
          j.push(column);
        }
      }
      const A = CsrMatrix.fromTriplets(rows, cols, i, j, i.map(random.normal));
      const x = new Float64Array(cols).map(random.normal);
      const Ax = product(A, x);
      const twice = product(A, Ax, { adjoint: true });
      const expectClose = (y, exact) =>
        expect(norm(difference(y, exact))).toBeLessThanOrEqual(1e-12 * norm(exact));
      const sum = (shares) => x.map((_, l) => shares.reduce((total, share) => total + share[l], 0));
      for (const backend of [undefined, jsBackend()]) {
        withArena((arena) => {
          const { apply, shares, scatter, sweep } = gramProducts(arena, stageCsr(arena, A));
          const y = arena.float64(rows).fill(NaN);
          apply(arena.copy(x), y);
          expectClose(y, Ax);
          scatter(y, false);
          expectClose(sum(shares), twice);
          scatter(arena.copy(x), true);
          expectClose(sum(shares), twice);
          const squares = sweep(arena.copy(x), y, 3, -1);
          expectClose(
            y,
            Ax.map((entry) => 2 * entry),
          );
          expectClose([squares], [4 * norm(Ax) ** 2]);
          expectClose(
            sum(shares),
            twice.map((entry) => 2 * entry),
          );
        }, backend);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 80 });
});
