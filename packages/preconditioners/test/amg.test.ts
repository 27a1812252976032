import { createRandom } from "@krylov/core";
import { ellipticProblem, modelProblem, poisson2d, poisson3d } from "@krylov/gallery";
import { amg } from "@krylov/preconditioners";
import { CsrMatrix, kron, MatrixBuilder } from "@krylov/sparse";
import { cg } from "@krylov/symmetric";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  dot,
  norm,
  ones,
  product,
  relativeError,
  relativeResidual,
} from "../../../test/support/plain.js";
import { applied, normalVector } from "./dense-support.js";

function steps(
  A,
  M = amg(A),
  b = product(A, normalVector(A.rows * (A.field === "real" ? 1 : 2), 1)),
) {
  const { x, iterations } = cg(A, b, { preconditioner: M });
  expect(relativeResidual(A, b, x)).toBeLessThanOrEqual(1e-8);
  return iterations;
}

/** The Laplacian of `edges` random edges, whose ends `draw` picks. */
function graphLaplacian(n, edges, draw) {
  const builder = new MatrixBuilder(n);
  for (let k = 0; k < edges; k++) builder.addElement([draw(), draw()], [1, -1, -1, 1]);
  return builder.build();
}

test("the steps grow by at most half from the 100² to the 1000² grid, in twice the entries", () => {
  const [small, large] = [100, 1000].map((n) => {
    const A = poisson2d(n, { weights: "random" });
    const M = amg(A);
    expect(M.info.levels[0]).toEqual({ rows: A.rows, entries: A.nnz });
    expect(M.info.fill).toBeGreaterThan(M.info.complexity);
    expect(M.info.fill).toBeLessThanOrEqual(2);
    return steps(A, M, ones(A.rows));
  });
  expect(large).toBeLessThanOrEqual(1.5 * small);
}, 120_000);

const checkerboard = ([x, y]) => ((Math.floor(7 * x) + Math.floor(7 * y)) % 2 ? 1e6 : 1);

test.each([
  ["a cube", () => poisson3d(24, { weights: "random" })],
  ["a line", () => poisson2d([20_000, 1])],
  ["anisotropy", () => modelProblem(120, { weights: [1000, 1] })],
  ["jumps", () => ellipticProblem(120, { coefficient: checkerboard }).A],
  [
    "a graph with hubs",
    () => {
      const { uniform } = createRandom();
      return graphLaplacian(8000, 40_000, () => Math.floor(8000 * uniform() ** 3));
    },
  ],
])("takes few steps and entries on %s", (_, create) => {
  const A = create();
  const M = amg(A);
  expect(steps(A, M)).toBeLessThanOrEqual(15);
  expect(M.info.complexity).toBeLessThanOrEqual(2);
});

test("is symmetric and definite on graphs with floating parts and isolated nodes", () => {
  const sizes = [
    fc.integer({ min: 2, max: 300 }),
    fc.constantFrom(0.3, 1, 3),
    fc.constantFrom(1, 10, 128),
  ];
  const property = fc.property(
    ...sizes,
    fc.constantFrom("V", "W"),
    fc.nat(),
    (n, density, coarseSize, cycle, seed) => {
      const random = createRandom(seed);
      const A = graphLaplacian(n, density * n, () => random.integer(n));
      const M = amg(A, { coarseSize, cycle });
      const [x, y] = [normalVector(n, 1), normalVector(n, 2)];
      const Mx = applied(M, x);
      expect(Math.abs(dot(Mx, y) - dot(x, applied(M, y)))).toBeLessThan(1e-11 * norm(Mx) * norm(y));
      expect(dot(Mx, x)).toBeGreaterThan(0);
      // A null vector that was taken for a small eigenvalue would be blown up by 1e16.
      expect(norm(Mx)).toBeLessThan(n * n * norm(x));
      if (norm(A.values) > 0) expect(steps(A, M)).toBeLessThan(30);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("rigid motions make it effective on a slender truss", () => {
  const [nx, ny] = [200, 12];
  const builder = new MatrixBuilder(2 * nx * ny);
  const unknowns = (x, y) => (x < 0 ? [-1, -1] : [2 * (x + nx * y), 2 * (x + nx * y) + 1]);
  for (let p = 0; p < nx * ny; p++) {
    const [x, y] = [p % nx, Math.floor(p / nx)];
    for (const [dx, dy] of [
      [-1, 0],
      [0, 1],
      [-1, 1],
      [-1, -1],
    ]) {
      if (y + dy < 0 || y + dy >= ny) continue;
      const strain = [dx, dy, -dx, -dy];
      const bar = strain.map((a) => strain.map((b) => a * b));
      builder.addElement([...unknowns(x, y), ...unknowns(x + dx, y + dy)], bar);
    }
  }
  const A = builder.build();
  const motion = (f) => ones(A.rows).map((_, k) => f((k >> 1) % nx, Math.floor(k / 2 / nx))[k % 2]);
  const rigid = [motion(() => [1, 0]), motion(() => [0, 1]), motion((x, y) => [-y, x])];
  const count = (nearNullSpace) => steps(A, amg(A, { blockSize: 2, nearNullSpace }));
  expect(count(rigid)).toBeLessThanOrEqual(20);
  expect(count(rigid)).toBeLessThan(0.7 * count(undefined));
  expect(count([...rigid, rigid[0]])).toBe(count(rigid));
  // Without options it finds the two kinds of unknown, and does better than with one.
  expect(steps(A)).toBeLessThan(0.7 * steps(A, amg(A, { blockSize: 1 })));
});

test("a complex matrix gets a complex-linear M, and takes a complex near-null vector", () => {
  const L = poisson2d(60);
  const phase = ones(L.rows)
    .map(createRandom().uniform)
    .map((u) => 2 * Math.PI * u);
  const values = [];
  for (let i = 0; i < L.rows; i++) {
    for (let k = L.rowPointers[i]; k < L.rowPointers[i + 1]; k++) {
      const angle = phase[i] - phase[L.columnIndices[k]];
      values.push(L.values[k] * Math.cos(angle), L.values[k] * Math.sin(angle));
    }
  }
  const A = CsrMatrix.from({ ...L, field: "complex", values });
  const M = amg(A, { nearNullSpace: [[...phase].flatMap((t) => [Math.cos(t), Math.sin(t)])] });
  expect(steps(A, M)).toBeLessThanOrEqual(steps(L) + 3);
  const timesI = (v) => v.map((_, k) => (k % 2 ? v[k - 1] : -v[k + 1]));
  const x = normalVector(2 * A.rows, 3);
  expect(relativeError(applied(M, timesI(x)), timesI(applied(M, x)))).toBeLessThan(1e-11);
});

test("a small matrix is solved exactly, and a large diagonal one needs no coarse level", () => {
  expect(steps(poisson2d(11))).toBe(1);
  const places = [...new Array(500).keys()];
  const D = CsrMatrix.fromTriplets(
    500,
    500,
    places,
    places,
    places.map((i) => i + 1),
  );
  expect(amg(D).info.levels).toHaveLength(1);
  expect(steps(D)).toBe(1);
});

test("an indefinite matrix gives finite numbers and is reported", () => {
  const M = amg(modelProblem(40, { sigma: 200 }));
  expect(M.info.replacedPivots).toBeGreaterThan(0);
  expect(applied(M, ones(1600)).every(Number.isFinite)).toBe(true);
});

/** A with each entry replaced by change(value, row, column). */
function changed(A, change) {
  const values = A.values.slice();
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.rowPointers[i]; k < A.rowPointers[i + 1]; k++) {
      values[k] = change(values[k], i, A.columnIndices[k]);
    }
  }
  return CsrMatrix.from({ ...A, values });
}

describe("takes about as many steps", () => {
  const A = poisson2d(70, { weights: "random" });
  const x = normalVector(A.rows, 2);
  /** The steps after which x is right in each unknown's own unit. */
  function stepsToX(B, units = ones(B.rows)) {
    const b = product(
      B,
      x.map((value, i) => value / units[i]),
    );
    const onIteration = ({ solution, stop }) => {
      if (
        relativeError(
          solution().map((value, i) => value * units[i]),
          x,
        ) < 1e-7
      )
        stop();
    };
    const result = cg(B, b, {
      preconditioner: amg(B),
      rtol: 1e-100,
      onIteration,
      maxIterations: 40,
    });
    expect(result.status).toBe("stopped");
    return result.iterations;
  }

  test("on a negative definite matrix", () => {
    expect(stepsToX(changed(A, (value) => -value))).toBe(stepsToX(A));
    expect(() =>
      amg([
        [-1, 0],
        [0, 1],
      ]),
    ).toThrow(/A\[1\]\[1\] is not negative/);
  });

  test.each([
    ["mixed", (i) => (i * i) % 7],
    ["in blocks", (i) => Math.floor((7 * i) / A.rows)],
  ])("with units from 1e-12 to 1e12, %s", (_, group) => {
    const units = x.map((_, i) => 10 ** (4 * group(i) - 12));
    const B = changed(A, (value, i, j) => value * (units[i] * units[j]));
    expect(stepsToX(B, units)).toBeLessThanOrEqual(stepsToX(A) + 3);
  });

  test.each([1e30, 1e200])("with penalties of %s", (penalty) => {
    const B = changed(A, (value, i, j) => (i === j && i % 70 === 35 ? penalty : value));
    const b = ones(A.rows);
    expect(steps(B, amg(B), b)).toBeLessThanOrEqual(steps(A, amg(A), b) + 1);
  });

  test("with three coupled unknowns in each node, which it finds", () => {
    const B = kron(A, [
      [2, 1, 0],
      [1, 2, 1],
      [0, 1, 2],
    ]);
    expect(amg(B).info).toEqual(amg(B, { blockSize: 3 }).info);
    expect(steps(B)).toBeLessThanOrEqual(2 * steps(A));
    expect(amg(A).info).toEqual(amg(A, { blockSize: 1 }).info);
  });
});

test("refuses what it cannot use", () => {
  const A = poisson2d(3);
  expect(() =>
    amg([
      [1, 2],
      [2, -1],
    ]),
  ).toThrow(/A\[1\]\[1\] is not positive/);
  expect(() => amg(A, { blockSize: 2 })).toThrow(/divide 9/);
  expect(() => amg(A, { nearNullSpace: ones(9) })).toThrow(/array of one or more vectors/);
  expect(() => amg(A, { nearNullSpace: [ones(8)] })).toThrow(/nearNullSpace\[0\]/);
});
