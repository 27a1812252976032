// Chandra (1978). The thesis ran in 36-bit arithmetic, from random solutions.
import { clusteredSpectrum, modelProblem } from "@krylov/gallery";
import { blockJacobi, incompleteCholesky } from "@krylov/preconditioners";
import { CsrMatrix, redBlackOrdering } from "@krylov/sparse";
import {
  cg,
  cr,
  hyperbolicPairsCg,
  lanczosCg,
  mcr,
  minres,
  orthogonalDirection,
  reducedCg,
  reidCg,
  symmbk,
  symmlq,
  threeTermCg,
  variational,
} from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import {
  denseSolve,
  difference,
  dot,
  expectBetween,
  expectSameIterates,
  iterates,
  named,
  norm,
  normal,
  ones,
  product,
  relativeError,
  residual,
  scaled,
  times,
  uneven,
  uniform,
} from "./support.js";

/** The steps until the error is 1e-6 of the solution. */
function stepsFor(method, A, options = {}, exact = uniform(A.rows)) {
  const onIteration = ({ solution, stop }) => relativeError(solution(), exact) <= 1e-6 && stop();
  const { status, iterations } = method(A, product(A, exact), {
    rtol: 1e-13,
    onIteration,
    ...options,
  });
  expect(["stopped", "converged"]).toContain(status);
  return iterations;
}

/** θ of §9.7. */
const normBound = (dimensions, mesh, sigma) =>
  4 * dimensions * Math.cos(Math.PI / (2 * mesh)) ** 2 - sigma / mesh ** 2;

describe("the tables", () => {
  // The last column marks counts that the short word probably raised, and that are only upper limits.
  const rows = [
    ["4.3", cg, 2, 0, { 16: 41, 32: 78, 64: 160 }],
    ["4.3", cr, 2, 0, { 16: 42, 32: 83, 64: 174 }],
    ["4.4", cg, 3, 0, { 4: 7, 8: 23, 16: 47 }],
    ["4.4", cr, 3, 0, { 4: 7, 8: 24, 16: 50 }],
    ["9.3", symmbk, 2, 30, { 32: 99 }],
    ["9.3", symmbk, 2, 90, { 8: 27, 16: 60, 32: 129 }],
    ["11.2", mcr, 2, 30, { 8: 22, 16: 49, 32: 99 }],
    ["11.2", mcr, 2, 90, { 8: 29, 16: 63, 32: 131 }, true],
    ["9.4", symmbk, 3, 50, { 16: 76 }, true],
    ["9.4", symmbk, 3, 100, { 16: 109 }, true],
    ["11.3", mcr, 3, 50, { 16: 71 }, true],
    ["11.3", mcr, 3, 100, { 16: 97 }, true],
  ];
  for (const [table, method, dimensions, sigma, counts, isLimit] of rows) {
    test.each(Object.entries(counts))(
      `${table}: ${method.name}, ${dimensions}-D, σ = ${sigma}, 1/h = %s`,
      (mesh, thesis) => {
        const options = method === symmbk ? { normBound: normBound(dimensions, +mesh, sigma) } : {};
        const steps = stepsFor(method, modelProblem(mesh - 1, { dimensions, sigma }), options);
        if (isLimit) expect(steps).toBeLessThanOrEqual(thesis + 2);
        else expect(Math.abs(steps - thesis)).toBeLessThanOrEqual(Math.max(2, thesis / 10));
      },
    );
  }

  test.each([
    [8, 20],
    [16, 41],
  ])("9.3 with the smooth solution, 1/h = %i", (mesh, thesis) => {
    const n = mesh - 1;
    const bump = (i) => Math.exp((i + 1) / mesh) * ((i + 1) / mesh) * (1 - (i + 1) / mesh);
    const exact = new Float64Array(n * n).map((_, p) => 3 * bump(p % n) * bump(Math.floor(p / n)));
    const steps = stepsFor(
      symmbk,
      modelProblem(n, { sigma: 30 }),
      { normBound: normBound(2, mesh, 30) },
      exact,
    );
    expect(Math.abs(steps - thesis)).toBeLessThanOrEqual(2);
  });

  test("plain CG gets through the problem of Figure 9.2 in double precision", () => {
    expectBetween(stepsFor(lanczosCg, modelProblem(31, { sigma: 90 })), 118, 122);
  });

  test.each([
    [30, 8, 9],
    [90, 16, 18],
  ])("MCR with the exact σ = 0 matrix is mesh independent, σ = %i", (sigma, low, high) => {
    for (const n of [15, 31]) {
      const preconditioner = incompleteCholesky(modelProblem(n), { dropTolerance: 0 });
      expectBetween(stepsFor(mcr, modelProblem(n, { sigma }), { preconditioner }), low, high);
    }
  });

  test.each([1e-6, 1, 1024, 1e6])("MCR does not depend on the scale %d", (factor) => {
    const A = scaled(factor, modelProblem(31, { sigma: 90 }));
    for (const threshold of [1e-4, Infinity])
      expectBetween(stepsFor(mcr, A, { threshold }), 120, 122);
  });
});

describe("Example 9.1", () => {
  const [A, f] = [clusteredSpectrum([1, 2, -3]), [1, 1, -1]];

  test.each(named([symmbk, hyperbolicPairsCg]))("%s skips the first iterate", (_, method) => {
    const [first, ...rest] = iterates(method, A, f, 3);
    expect(norm(first)).toBe(0);
    expectSameIterates(rest, [times(3 / 98, [16, 23, 12]), [1, 1 / 2, 1 / 3]], 1e-14);
  });

  test("CR breaks down, and MCR takes three steps", () => {
    expect(cr(A, f)).toMatchObject({
      status: "breakdown",
      message: expect.stringContaining("minres"),
    });
    for (const method of [mcr, variational])
      expect(method(A, f)).toMatchObject({ converged: true, iterations: 3 });
    expect(mcr(A, f, { threshold: 0 }).iterations).toBe(3);
  });
});

test("hyperbolic pairs are valid only at a true zero", () => {
  const A = modelProblem(31, { sigma: 90 });
  // With this solution a cosine falls below 1e-2, as it does for about half of all seeds.
  const b = product(A, uniform(A.rows, 2));
  expect(hyperbolicPairsCg(A, b, { maxIterations: 200 }).converged).toBe(true);
  expect(hyperbolicPairsCg(A, b, { maxIterations: 200, threshold: 1e-2 }).converged).toBe(false);
});

describe("iterates that coincide", () => {
  const A = modelProblem(7, { weights: [2, 1] });
  const indefinite = modelProblem(7, { sigma: 90 });
  const b = normal(49);

  describe.each([undefined, uneven])("with the preconditioner %o", (preconditioner) => {
    const first = (method, options = {}, matrix = A) =>
      iterates(method, matrix, b, 8, { preconditioner, ...options });

    test.each([1, 2, 3, 4])("the long and the short form, μ = %i", (mu) => {
      expectSameIterates(
        first(variational, { mu, threshold: Infinity }),
        first(variational, { mu }),
      );
    });

    test("the forms of CG", () => {
      for (const other of [
        first(variational, { mu: 1 }),
        first(threeTermCg),
        first(lanczosCg),
        first(symmbk),
      ])
        expectSameIterates(other, first(cg));
    });

    test("the forms of CR", () => {
      for (const method of [variational, mcr, minres]) expectSameIterates(first(method), first(cr));
    });

    test.each([1e-4, 0.3, Infinity])(
      "MCR is MINRES on an indefinite matrix, ε = %d",
      (threshold) => {
        for (const method of [mcr, variational])
          expectSameIterates(
            first(method, { threshold }, indefinite),
            first(minres, {}, indefinite),
          );
      },
    );
  });

  test.each([3, 4])("μ = %i makes the error orthogonal to the Krylov space in its norm", (mu) => {
    const powers = [b];
    for (let k = 0; k < mu + 2; k++) powers.push(product(A, powers[k]));
    const r = residual(A, b, iterates(variational, A, b, 4, { mu })[3]);
    for (const v of powers.slice(mu - 1))
      expect(Math.abs(dot(r, v))).toBeLessThan(1e-12 * norm(r) * norm(v));
  });

  test("orthogonal directions give the LQ points", () => {
    expectSameIterates(
      iterates(orthogonalDirection, indefinite, b, 8),
      iterates(symmlq, indefinite, b, 9, { point: "lq" }).slice(1),
    );
  });

  test("CR follows from CG", () => {
    const least = iterates(cr, A, b, 8);
    let [c, rho, x] = [1, dot(b, b), new Float64Array(49)];
    iterates(cg, A, b, 8).forEach((galerkin, k) => {
      const next = norm(residual(A, b, galerkin)) ** 2;
      const weight = (next / rho) * c;
      [c, rho] = [1 + weight, next];
      x = x.map((value, i) => (galerkin[i] + weight * value) / c);
      expect(relativeError(x, least[k])).toBeLessThan(1e-13);
    });
  });

  test.each([1, 7])(
    "reduced CG, Reid's method and every second step of block Jacobi CG, blocks of %i",
    (blockSize) => {
      const { order, redCount } = redBlackOrdering(A, { blockSize });
      const preconditioner = blockJacobi(A, { blockSize });
      const x0 = new Float64Array(49);
      preconditioner.apply(b, x0);
      for (const i of order.subarray(0, redCount)) x0[i] = 0;
      const even = iterates(cg, A, b, 10, { preconditioner, x0 }).filter((_, k) => k % 2 === 1);
      const reds = (x) => Array.from(order.subarray(0, redCount), (i) => x[i]);
      const reduced = iterates(reducedCg, A, b, 5, { blockSize });
      expectSameIterates(reduced, even);
      expectSameIterates(iterates(reidCg, A, b, 5, { blockSize }), even);
      // The start of the black unknowns does not matter.
      expectSameIterates(
        iterates(reducedCg, A, b, 5, { blockSize, x0 }).map(reds),
        reduced.map(reds),
      );
    },
  );

  test("SYMMBK on [I B; Bᵀ 0] takes only 2×2 pivots, and every second step is CG on BᵀB", () => {
    const [m, n] = [20, 8];
    const B = Array.from({ length: m }, (_, i) => Array.from(normal(n, i + 1)));
    const columns = B[0].map((_, j) => B.map((row) => row[j]));
    const K = CsrMatrix.fromArray([
      ...B.map((row, i) => [...B.map((_, j) => +(i === j)), ...row]),
      ...columns.map((column) => [...column, ...new Float64Array(n)]),
    ]);
    const f = normal(m, 99);
    const rhs = [...f, ...new Float64Array(n)];
    const even = iterates(symmbk, K, rhs, 10, { x0: rhs }).filter((_, k) => k % 2 === 1);
    const normalMatrix = CsrMatrix.fromArray(columns.map((u) => columns.map((v) => dot(u, v))));
    expectSameIterates(
      even.map((x) => x.slice(m)),
      iterates(
        cg,
        normalMatrix,
        columns.map((u) => dot(u, f)),
        5,
      ),
    );
    expect(symmbk(K, rhs, { x0: rhs, maxIterations: 10 }).details.blockPivots).toBe(5);
  });

  test.each(named([cg, cr, mcr, minres, symmlq, symmbk]))(
    "scaling M changes no iterate of %s",
    (_, method) => {
      const plain = iterates(method, A, b, 8, { preconditioner: uneven });
      for (const factor of [1e-9, -1e9]) {
        const preconditioner = (x, y) => uneven(times(factor, x), y);
        expectSameIterates(iterates(method, A, b, 8, { preconditioner }), plain);
      }
    },
  );

  test.each(named([mcr, symmbk, variational, hyperbolicPairsCg]))(
    "%s needs as many steps as there are eigenvalues",
    (_, method) => {
      const D = clusteredSpectrum(
        [-2, -1, 1, 3, 4].map((value) => ({ from: value, to: value, count: 6 })),
      );
      expect(method(D, ones(30))).toMatchObject({ converged: true, iterations: 5 });
    },
  );
});

describe.each(named([reducedCg, reidCg]))("%s", (_, method) => {
  test.each([
    [2, 1, 1],
    [2, 9, 1],
    [3, 1, 1],
    [3, 81, -1],
  ])("solves the %i-D problem with blocks of %i, times %i", (dimensions, blockSize, sign) => {
    const A = scaled(sign, modelProblem(9, { dimensions }));
    const exact = normal(A.rows);
    const { x, converged, iterations } = method(A, product(A, exact), { blockSize, rtol: 1e-12 });
    expect(converged).toBe(true);
    expect(relativeError(x, exact)).toBeLessThan(1e-10);
    expect(iterations).toBeLessThan(0.6 * cg(A, product(A, exact), { rtol: 1e-12 }).iterations);
  });

  test("solves systems in which a residual vanishes", () => {
    for (const rows of [
      [
        [2, 0],
        [0, 4],
      ],
      [
        [2, 1],
        [1, 2],
      ],
      [
        [2, 0, 0],
        [0, 2, 1],
        [0, 1, 2],
      ],
    ]) {
      const b = ones(rows.length);
      const { x, iterations } = method(rows, b);
      expect(norm(difference(x, denseSolve(CsrMatrix.fromArray(rows), b)))).toBeLessThan(1e-15);
      expect(iterations).toBe(1);
    }
  });

  test("refuses a triangle, and reports an indefinite matrix", () => {
    expect(() =>
      method(
        [
          [3, 1, 1],
          [1, 3, 1],
          [1, 1, 3],
        ],
        ones(3),
      ),
    ).toThrow(/no red-black ordering/);
    expect(method(modelProblem(15, { sigma: 90 }), normal(225)).status).toBe("indefinite-matrix");
  });
});
