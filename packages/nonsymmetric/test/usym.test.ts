// Saunders, Simon and Yip (1988).
import { elmanProblem } from "@krylov/gallery";
import { gcr, gmres, orthomin, usymlq, usymqr } from "@krylov/nonsymmetric";
import { ilu } from "@krylov/preconditioners";
import { CsrMatrix } from "@krylov/sparse";
import { minres, symmlq } from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import {
  complexProblem,
  dense,
  difference,
  expectSameIterates,
  expectTrueNorms,
  expectWithin,
  model,
  norm,
  ones,
  product,
  random,
  relativeError,
  relativeResidual,
  steps,
  trace,
} from "./support.js";

const rtol = 1e-6;
const both = [
  ["usymlq", usymlq],
  ["usymqr", usymqr],
];
const fivePercent = (value, count) => expectWithin(value, count, 0.05 * count);

describe("the paper's tables", () => {
  test.each([
    ["usymlq", usymlq, [32, 207, 215, 154, 107, 71]],
    ["usymqr", usymqr, [33, 206, 216, 154, 108, 70]],
  ])("Table 1, %s", (_, method, counts) => {
    [0, 0.01, 0.1, 1, 10, 100].forEach((delta, i) =>
      fivePercent(steps(method, model(delta), { rtol }), counts[i]),
    );
  });

  test("the indefinite variant", () => {
    const { A, b } = model(1.1, 2);
    fivePercent(steps(usymlq, { A, b }, { rtol }), 102);
    fivePercent(steps(usymqr, { A, b }, { rtol }), 101);
    expect(orthomin(A, b, { rtol, window: 5 }).status).toBe("stagnation");
    expect(gcr(A, b, { rtol, restart: 6, keepDirection: true }).status).toBe("stagnation");
  });

  test.each([
    ["usymlq", usymlq, {}, 168],
    ["usymqr", usymqr, {}, 167],
    ["Orthomin(4)", orthomin, { window: 4 }, 83],
    ["GCR(9)", gcr, { restart: 10, keepDirection: true }, 88],
    ["GMRES(14)", gmres, { restart: 14 }, 90],
  ])("Example 2b, %s", (_, method, options, count) => {
    fivePercent(steps(method, elmanProblem(18), { rtol, ...options }), count);
  });
});

describe.each(both)("%s", (_, method) => {
  test("reports true residuals", () => {
    expectTrueNorms(model(1), trace(method, model(1), 40), 1e-9);
    expectTrueNorms(complexProblem(), trace(method, complexProblem(), 20), 1e-9);
  });

  test("loses its speed with the last bits of symmetry", () => {
    expect(steps(method, model(1e-8), { rtol })).toBeGreaterThan(
      2 * steps(method, model(0), { rtol }),
    );
  });

  test("takes at most 2m steps for m distinct singular values", () => {
    const [u, v] = [1, 2]
      .map((seed) => random(60, seed))
      .map((w) => w.map((value) => value / norm(w)));
    const reflect = (w, i, k) => Number(i === k) - 2 * w[i] * w[k];
    const A = dense(60, (i, j) =>
      u.reduce(
        (sum, _, k) => sum + reflect(u, (i + 7) % 60, k) * (1 + (k % 3)) * reflect(v, j, k),
        0,
      ),
    );
    expect(steps(method, { A, b: random(60, 3) }, { rtol: 1e-10 })).toBe(6);
  });

  test("goes on when only the adjoint system is solved", () => {
    const { x, converged } = method(
      [
        [1, 0],
        [1, 1],
      ],
      [1, 0],
    );
    expect(converged).toBe(true);
    expect(relativeError(x, [1, -1])).toBeLessThan(1e-14);
  });

  test("takes a startVector, even Aᴴb", () => {
    const { A, b } = model(1);
    const counts = [undefined, random(400), product(A, b, { adjoint: true })].map((startVector) =>
      steps(method, { A, b }, { rtol, startVector }),
    );
    expect(new Set(counts).size).toBe(3);
    expect(() => method(A, b, { startVector: new Float64Array(400) })).toThrow(
      /startVector must not be zero/,
    );
    expect(() => method(A, b, { startVector: b, adjointRhs: b })).toThrow(/startVector cannot/);
    expect(() => method(A, b, { adjointRhs: [1] })).toThrow(/adjointRhs has length 1/);
  });

  function solveBoth(A, b, c, options) {
    const result = method(A, b, { rtol, adjointRhs: c, ...options });
    const { y, converged, relativeResidual: reported } = result.details.adjoint;
    expect([result.converged, converged]).toEqual([true, true]);
    const truth = norm(difference(product(A, y, { adjoint: true }), c)) / (norm(c) || 1);
    expect(truth).toBeLessThanOrEqual(rtol);
    expectWithin(reported, truth, 1e-12);
    expect(norm(difference(product(A, result.x), b))).toBeLessThanOrEqual(rtol * norm(b));
    return result;
  }

  test("solves both systems in one run", () => {
    const { iterations, products } = solveBoth(model(1).A, random(400, 1), random(400, 2));
    fivePercent(iterations, 226);
    expect(products).toBeLessThan(2 * iterations + 10);
  });

  test("solves the adjoint system whatever the other is like", () => {
    const { A, b } = model(1, 0, [8, 8]);
    const c = random(64);
    solveBoth(A, b, c, { preconditioner: ilu(A) });
    solveBoth(A, b, c, { x0: ones(64) });
    solveBoth(A, new Float64Array(64), c);
    solveBoth(A, b, new Float64Array(64));
    solveBoth(
      A,
      b.map((value) => 1e100 * value),
      c.map((value) => 1e-200 * value),
    );
    solveBoth(
      dense(3, (i, j) => 1e200 * (1 + Number(i >= j) + i * j)),
      [1, 2, 3],
      [1, 0, 1],
    );
    solveBoth(
      CsrMatrix.fromArray([
        [1, 0],
        [1, 1],
      ]),
      [1, 0],
      [1, 0],
    );
    solveBoth(
      CsrMatrix.fromArray([
        [1, 1],
        [0, 1],
      ]),
      [1, 0],
      [1, 0],
    );
    const waves = complexProblem();
    for (const preconditioner of [undefined, ilu(waves.A)])
      solveBoth(waves.A, waves.b, random(144), { preconditioner });
  });

  test("tells when the adjoint system is not solved", () => {
    const { A, b } = model(1);
    const c = random(400);
    const { details, message } = method(A, b, { x0: ones(400), adjointRhs: c, maxIterations: 30 });
    expect(details.adjoint.converged).toBe(false);
    expect(details.adjoint.relativeResidual).toBeCloseTo(
      relativeError(product(A, details.adjoint.y, { adjoint: true }), c),
      10,
    );
    expect(message).toMatch(/adjoint system did not converge/);
    const singular = method(
      [
        [1, 1],
        [0, 0],
      ],
      [2, 0],
      { adjointRhs: [1, 0] },
    );
    expect(singular.details.adjoint.converged).toBe(false);
    expect(singular.details.adjoint.y.every(Number.isFinite)).toBe(true);
    expect(singular.converged).toBe(true);
  });
});

test("USYMQR's residual and the error of USYMLQ's LQ iterate never rise", () => {
  const { norms } = trace(usymqr, model(1), 100);
  const run = trace(usymlq, model(1), 100, { galerkinPoint: false });
  expectTrueNorms(model(1), run, 1e-9);
  for (const values of [norms, run.xs.map((x) => relativeError(x, ones(400)))])
    values
      .slice(1)
      .forEach((value, i) => expect(value).toBeLessThanOrEqual(values[i] * (1 + 1e-12)));
});

test("for a symmetric matrix they are MINRES and SYMMLQ", () => {
  const problem = model(0, 1.3);
  expectSameIterates(trace(usymqr, problem, 20), trace(minres, problem, 20), 1e-9);
  expectSameIterates(trace(usymlq, problem, 20), trace(symmlq, problem, 20, { point: "cg" }), 1e-9);
});

test("USYMQR holds (0.5, 0) when γ vanishes", () => {
  const { x, residualNorm } = usymqr(
    [
      [1, 0],
      [1, 1],
    ],
    [1, 0],
    { maxIterations: 1 },
  );
  expect(relativeError(x, [0.5, 0])).toBeLessThan(1e-15);
  expect(residualNorm).toBeCloseTo(0.7071, 4);
});

test("USYMLQ falls back to the LQ iterate where the Galerkin point is missing or huge", () => {
  for (const corner of [0, 1e-12]) {
    const A = CsrMatrix.fromArray([
      [corner, 1],
      [1, 0],
    ]);
    expect(norm(usymlq(A, [1, 0], { maxIterations: 1 }).x)).toBe(0);
    expect(relativeResidual(A, [1, 0], usymlq(A, [1, 0]).x)).toBeLessThan(1e-14);
  }
});
