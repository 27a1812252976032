import { configure, createRandom, withArena } from "@krylov/core";
import { splitRange } from "@krylov/kernels";
import { MAX_PAIRED_BASIS, pairKernels } from "@krylov/kernels/pair";
import { afterAll, expect, test } from "vitest";
import { difference, dot, norm } from "../../../test/support/plain.js";

const { backend: original } = configure();
afterAll(() => void configure({ backend: original }));

test.each(["wasm", "js"])("the pair kernels agree with plain loops (%s)", (backend) => {
  configure({ backend });
  const random = createRandom(1);
  for (const n of [0, 1, 2, 3, 7, 64, 1237]) {
    for (const count of [1, 2, 3, 4, 5, 6, 7, 8, 9, MAX_PAIRED_BASIS]) {
      withArena((arena) => {
        const vector = (length) => arena.copy(new Float64Array(length).map(random.normal));
        const [x, y, ...basis] = Array.from({ length: count + 2 }, () => vector(n));
        const { projectPair, accumulatePair } = arena.kernels(pairKernels);
        const split = splitRange(n, 2 * count);
        const expectNear = (actual, expected) =>
          expect(norm(difference(actual.slice(0, expected.length), expected))).toBeLessThanOrEqual(
            1e-13 * (n + norm(expected)),
          );

        expectNear(
          projectPair(split, 2 * count, count, basis, x, y),
          basis.flatMap((v) => [dot(v, x), dot(v, y)]),
        );
        const c = vector(2 * count + 8).fill(0, 2 * count);
        const [u, w] = [x, y].map((z, k) =>
          Array.from(z, (value, i) =>
            basis.reduce((sum, v, j) => sum + c[2 * j + k] * v[i], value),
          ),
        );
        expectNear(accumulatePair(split, 2, count, basis, c, x, y), [dot(u, u), dot(u, w)]);
        expectNear(x, u);
        expectNear(y, w);
      });
    }
  }
});
