// The preconditioned figures of Chandra (1978). Steps are counted until the error has fallen by 1e-6.
import { createRandom } from "@krylov/core";
import { hermitianEigen } from "@krylov/dense/internal";
import { DenseMatrix } from "@krylov/dense";
import { modelProblem } from "@krylov/gallery";
import { stationary } from "@krylov/nonsymmetric";
import { adi, incompleteCholesky, sor, ssor, ssorOmega, stone } from "@krylov/preconditioners";
import { cg, chebyshev, mcr } from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import { difference, dot, norm, ones, product } from "../../../test/support/plain.js";
import { applied, mapEntries, matrixProduct, transposed } from "./dense-support.js";

const uniform = (n) => new Float64Array(n).map(createRandom().uniform);
const largest = (x) => x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

function stepsToError(method, A, options, exact = uniform(A.rows), size = norm) {
  let steps = Infinity;
  method(A, product(A, exact), {
    ...options,
    rtol: 1e-15,
    onIteration({ iteration, solution, stop }) {
      if (size(difference(solution(), exact)) > 1e-6 * size(exact)) return;
      steps = Math.min(steps, iteration);
      stop();
    },
  });
  return steps;
}

function expectWithin(steps, expected, allowance = Math.max(2, 0.1 * expected)) {
  expect(Math.abs(steps - expected), `${steps} steps for ${expected}`).toBeLessThanOrEqual(
    allowance,
  );
}

const dkr = (A) => incompleteCholesky(A, { modified: true });
const iccg3 = (A, n) => incompleteCholesky(A, { diagonals: [1, 2, n - 2, n - 1, n] });
const relaxed =
  (block) =>
  (A, n, { dimensions = 2, weights }) => {
    const omega = ssorOmega(new Array(dimensions).fill(n), { block, weights });
    return ssor(A, { omega, blockSize: { point: 1, line: n, plane: n * n }[block] });
  };
const [square, cube] = [
  [16, 32, 64],
  [4, 8, 16],
];

test.each([
  ["6.3a, DKR", dkr, {}, [64], [27]],
  ["6.3a, Stone", (A) => stone(A), {}, [64], [27]],
  ["6.3a, ADI", (A) => adi(A), {}, [64], [34]],
  ["6.4, point SSOR", relaxed("point"), {}, square, [13, 18, 26]],
  ["6.4, line SSOR", relaxed("line"), {}, square, [11, 16, 23]],
  ["6.4, point SSOR in 3-D", relaxed("point"), { dimensions: 3 }, cube, [6, 9, 12]],
  ["6.4, line SSOR in 3-D", relaxed("line"), { dimensions: 3 }, cube, [5, 8, 11]],
  ["6.4 continued to planes", relaxed("plane"), { dimensions: 3 }, cube, [4, 7, 10]],
  ["6.6, IC(0)", (A) => incompleteCholesky(A), {}, square, [15, 26, 47]],
  ["6.6, ICCG(3)", iccg3, {}, square, [7, 13, 22]],
  ["6.7, point SSOR", relaxed("point"), { weights: [100, 1] }, square, [10, 16, 27]],
  ["6.7, line SSOR", relaxed("line"), { weights: [100, 1] }, square, [4, 5, 7]],
])("Table %s", (_, build, problem, meshes, expected) => {
  meshes.forEach((mesh, k) => {
    const A = modelProblem(mesh - 1, problem);
    expectWithin(stepsToError(cg, A, { preconditioner: build(A, mesh - 1, problem) }), expected[k]);
  });
});

test("Table 6.3a misprints ω: 1.672 takes 28 to 31 steps", () => {
  const A = modelProblem(63);
  expectWithin(stepsToError(cg, A, { preconditioner: ssor(A, { omega: 1.672 }) }), 29.5, 1.5);
});

// The thesis ran in single precision, which slowed these runs, so they only have an upper limit.
test("Table 6.3b: IC(0) and DKR in 3-D", () => {
  const A = modelProblem(15, { dimensions: 3 });
  expect(stepsToError(cg, A, { preconditioner: incompleteCholesky(A) })).toBeLessThanOrEqual(
    18 + 2,
  );
  expect(stepsToError(cg, A, { preconditioner: dkr(A) })).toBeLessThanOrEqual(21 + 2);
});

test.each([
  [30, [15, 20, 30]],
  [90, [30, 39, 62]],
])("Table 11.5: MCR with DKR for σ = %d", (sigma, expected) => {
  [8, 16, 32].forEach((mesh, k) => {
    const preconditioner = dkr(modelProblem(mesh - 1));
    const steps = stepsToError(mcr, modelProblem(mesh - 1, { sigma }), { preconditioner });
    expect(steps).toBeLessThanOrEqual(expected[k] + 2);
  });
});

test("ω₁ has the printed digits", () => {
  const omegas = (block) =>
    square.map((mesh) => ssorOmega([mesh - 1, mesh - 1], { block }).toFixed(3));
  expect(omegas("point")).toEqual(["1.672", "1.821", "1.906"]);
  expect(omegas("line")).toEqual(["1.569", "1.757", "1.870"]);
  expect(ssorOmega([15, 15, 15], { block: "line" }).toFixed(3)).toBe("1.614");
});

test("ICCG(3) puts 93 of 100 eigenvalues within 5% of 1", () => {
  const A = modelProblem(10);
  const M = iccg3(A, 10);
  const { values, vectors } = hermitianEigen(DenseMatrix.fromArray(A.toArray()), { vectors: true });
  // With A = G·Gᵀ, M⁻¹A is similar to GᵀM⁻¹G.
  const columns = transposed(mapEntries(vectors.toArray(), (v, _, j) => v * Math.sqrt(values[j])));
  const similar = matrixProduct(columns, transposed(columns.map((g) => [...applied(M, g)])));
  const spectrum = hermitianEigen(DenseMatrix.fromArray(similar), { vectors: false }).values;
  expect(spectrum.filter((value) => Math.abs(value - 1) <= 0.05)).toHaveLength(93);
});

// The solution 0 from a start of ones has the same errors as the solution ones from a start of 0.
describe.each([
  // At 1/h = 20 the thesis prints 53 steps for SOR; an independent computation takes 59.
  { mesh: 10, omegas: [1.54, 1.57], cycle: 5, expected: [28, 11, 7, 10] },
  { mesh: 20, omegas: [1.74, 1.76], cycle: 4, expected: [59, 17, 11, 15] },
  { mesh: 40, omegas: [1.86, 1.87], cycle: 5, expected: [117, 24, 14, 22] },
  { mesh: 80, omegas: [1.93, 1.94], cycle: 5, expected: [236, 34, 18, 31] },
])("Table 8.2 at 1/h = $mesh", ({ mesh, omegas, cycle, expected }) => {
  const A = modelProblem(mesh - 1);
  const steps = (method, options, exact = ones(A.rows)) =>
    stepsToError(method, A, options, exact, largest);

  test("SOR", () => {
    expectWithin(
      steps(stationary, { preconditioner: sor(A, { omega: omegas[0] }) }),
      expected[0],
      1,
    );
  });

  test("SSOR with Chebyshev acceleration", () => {
    const preconditioner = ssor(A, { omega: omegas[1] });
    let [e, radius] = [ones(A.rows), 0];
    for (let step = 0; step < 300; step++) {
      const Ae = product(A, e);
      const next = difference(e, applied(preconditioner, Ae));
      radius = dot(next, Ae) / dot(e, Ae);
      e = next.map((value) => value / radius);
    }
    expectWithin(steps(chebyshev, { preconditioner, interval: [1 - radius, 1] }), expected[1], 1);
  });

  test("Peaceman-Rachford", () => {
    const c = Math.cos(Math.PI / mesh);
    const sweeps = Array.from({ length: cycle }, (_, k) =>
      adi(A, { shifts: [(2 + 2 * c) * ((1 - c) / (1 + c)) ** (k / (cycle - 1))] }),
    );
    let turn = 0;
    const preconditioner = (r) => applied(sweeps[turn++ % cycle], r);
    expectWithin(steps(stationary, { preconditioner }), expected[2], 1);
  });

  test("cg with DKR, which is exact on ones", () => {
    expect(steps(cg, { preconditioner: dkr(A) })).toBe(1);
    expectWithin(steps(cg, { preconditioner: dkr(A) }, uniform(A.rows)), expected[3], 1);
  });
});
