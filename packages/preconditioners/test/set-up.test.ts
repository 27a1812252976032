import { Arena, createRandom, memoryUsage } from "@krylov/core";
import { refreshPreconditioner, runToEnd, setUpPreconditioner } from "@krylov/core/internal";
import { poisson2d } from "@krylov/gallery";
import { gmres } from "@krylov/nonsymmetric";
import { amg, ilu, incompleteCholesky } from "@krylov/preconditioners";
import { CsrMatrix } from "@krylov/sparse";
import { cg } from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import { product, relativeError } from "../../../test/support/plain.js";
import { applied, denseSolve, normalVector, realRows, transposed } from "./dense-support.js";

/** A Hermitian definite chain whose nodes all touch the hubs. */
function chainWithHubs(n, hubs, field = "real") {
  const { uniform } = createRandom(1);
  const [i, j, v] = [[], [], []];
  const add = (row, column, re, im) => {
    i.push(row);
    j.push(column);
    v.push(re);
    if (field === "complex") v.push(im);
  };
  const link = (a, b, size) => {
    const [re, im] = [size * (1 + uniform()), 0.1 * size * uniform()];
    add(a, b, -re, im);
    add(b, a, -re, -im);
    add(a, a, 1.1 * re, 0);
    add(b, b, 1.1 * re, 0);
  };
  for (let node = 0; node < n; node++) {
    if (node > 0) link(node, node - 1, 1);
    for (const hub of hubs) if (hub !== node) link(node, hub, 0.01);
  }
  return CsrMatrix.fromTriplets(n, n, i, j, v, field);
}

describe("a dense row", () => {
  test.each([
    [incompleteCholesky, "real"],
    [incompleteCholesky, "complex"],
    [ilu, "real"],
  ])("leaves M equal to A on its pattern (%#)", (factory, field) => {
    const A = chainWithHubs(130, [0, 100], field);
    const M = factory(A);
    const entries = realRows(A);
    const units = entries.map((row, j) => row.map((_, k) => Number(k === j)));
    const inverse = transposed(units.map((unit) => [...applied(M, unit)]));
    for (const j of [0, 50, 100, 120].map((k) => (field === "real" ? k : 2 * k))) {
      denseSolve(inverse, units[j]).forEach((value, i) => {
        if (entries[i][j] !== 0) expect(value).toBeCloseTo(entries[i][j], 9);
      });
    }
  });

  // Work that grew as the square of the row would take minutes.
  const n = 150_000;
  let A;
  test.each([
    [incompleteCholesky, {}],
    [incompleteCholesky, { modified: true }],
    [ilu, { ordering: "rcm" }],
    [amg, {}],
  ])("first and in the middle costs linear work (%#)", (factory, options) => {
    A ??= chainWithHubs(n, [0, n / 2]);
    const x = normalVector(n, 1);
    const preconditioner = factory(A, options);
    const method = factory === ilu ? gmres : cg;
    expect(
      relativeError(method(A, product(A, x), { preconditioner, rtol: 1e-10 }).x, x),
    ).toBeLessThan(1e-6);
  });
});

describe.each([
  ["amg", amg, {}],
  ["incompleteCholesky", incompleteCholesky, {}],
  ["incompleteCholesky by threshold", incompleteCholesky, { dropTolerance: 1e-2, ordering: "rcm" }],
  ["ilu", ilu, {}],
  ["ilu by threshold", ilu, { dropTolerance: 1e-1 }],
])("the set-up of %s", (_, factory, options) => {
  test("pauses, and frees its memory if it is abandoned there", () => {
    const A = poisson2d(200);
    factory(poisson2d(20), options);
    const before = memoryUsage().inUse;
    const work = setUpPreconditioner(factory, A, options);
    const { done, value } = work.next();
    expect(done).toBe(false);
    expect(value.share).toBeLessThanOrEqual(1);
    work.return();
    expect(memoryUsage().inUse).toBe(before);
  });

  test("gives the same M in a home, where refreshing takes no more room", () => {
    const [A, B] = [1, 2].map((seed) => poisson2d(20, { weights: "random", seed }));
    const x = normalVector(A.rows, 1);
    const expected = applied(factory(B, options), x);
    const [home, before] = [new Arena(), memoryUsage().inUse];
    const M = runToEnd(setUpPreconditioner(factory, A, options, home));
    const [first, second] = [0, 1].map(() => {
      runToEnd(refreshPreconditioner(M, B));
      return memoryUsage().inUse;
    });
    expect(second).toBe(first);
    expect(applied(M, x)).toEqual(expected);
    home.dispose();
    expect(memoryUsage().inUse).toBe(before);
  });
});
