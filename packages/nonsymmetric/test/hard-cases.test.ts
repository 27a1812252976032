import { createRandom } from "@krylov/core";
import { convectionDiffusion, poisson2d } from "@krylov/gallery";
import * as all from "@krylov/nonsymmetric";
import { ilu, jacobi, sor } from "@krylov/preconditioners";
import { CsrMatrix } from "@krylov/sparse";
import { describe, expect, test } from "vitest";
import { hasMatrices, loadMatrix, loadRhs } from "../../../test/support/matrices.js";
import {
  dense,
  expectWithin,
  model,
  ones,
  product,
  random,
  relativeResidual,
  steps,
  unit,
} from "./support.js";

const { bicg, bicgstab, biLanczos, gmres, qmr, stationary, usymlq, usymqr } = all;
const named = (methods) => methods.map((method) => [method.name, method]);
const every = all.nonsymmetricPlugin.entries;
const recommended = every.filter(({ tier }) => tier === "recommended");

/** A result must be finite, and converged exactly if its residual passes. */
function honest(method, A, b, options = {}) {
  const result = method(A, b, options);
  expect(result.x.every(Number.isFinite)).toBe(true);
  expect(result.converged, result.message).toBe(relativeResidual(A, b, result.x) <= 1e-8);
  return result;
}

const shift = (n) => dense(n, (i, j) => Number((j + 1) % n === i));

function awkward(n) {
  const noise = random(n * n, n);
  const order = [...noise.slice(0, n).keys()].sort((i, j) => noise[i] - noise[j]);
  const angle = (i) => (i === 0 ? Math.PI / 2 : i);
  return {
    shift: shift(n),
    permutation: dense(n, (i, j) => Number(order[i] === j)),
    rotations: dense(n, (i, j) =>
      i >> 1 !== j >> 1 ? 0 : i === j ? Math.cos(angle(i >> 1)) : (j - i) * Math.sin(angle(i >> 1)),
    ),
    skew: dense(n, (i, j) => (Math.abs(i - j) === 1 ? j - i : 0)),
    "dense skew": dense(n, (i, j) => noise[i * n + j] - noise[j * n + i]),
    jordan: dense(n, (i, j) => Number(i === j || j === i + 1)),
    "lower jordan": dense(n, (i, j) => Number(i === j || j === i - 1)),
  };
}

test.each(named(every))("%s on permutation, rotation, skew and defective matrices", (_, method) => {
  const solvesAll = [gmres, bicgstab, qmr, usymqr, usymlq, bicg, biLanczos].includes(method);
  for (const n of solvesAll ? [2, 4, 6, 10, 20] : [2, 6]) {
    for (const [name, A] of Object.entries(awkward(n))) {
      for (const b of [unit(n), ones(n), random(n)]) {
        const { converged, message } = honest(method, A, b, {
          maxIterations: solvesAll ? undefined : 300,
        });
        if (solvesAll) expect(converged, `${name} of order ${n}: ${message}`).toBe(true);
      }
    }
  }
});

test.each(named(every.filter(({ requires }) => requires.adjoint)))(
  "%s names methods that need no adjoint",
  (_, method) => {
    expect(() => method((v) => v, [1, 2])).toThrow(/gmres and bicgstab/);
  },
);

test.each([
  "gmres",
  "gcr",
  "orthomin",
  "minimalResidual",
  "orthodir",
  "axelsson",
  "fom",
  "iom",
  "obliqueProjection",
])("%s notices that it stalls", (name) => {
  const slow = model(1.1, 2);
  for (const { A, b } of [{ A: shift(150), b: unit(150) }, slow]) {
    const { status, iterations } = honest(
      all[name],
      A,
      b,
      "restart" in all[name].options ? { restart: 5 } : {},
    );
    expect(["stagnation", "breakdown"]).toContain(status);
    expect(iterations).toBeLessThan(2500);
  }
});

test.each(named(every))(
  "%s tells the truth on small random matrices, singular ones too",
  (_, method) => {
    const { integer } = createRandom(11);
    for (let trial = 0; trial < 25; trial++) {
      const n = 1 + integer(5);
      const field = trial % 2 ? "complex" : "real";
      const entries = (count) =>
        Float64Array.from(
          { length: (1 + (trial % 2)) * count },
          () => [0, 0, 0, 1, -1, 2][integer(6)],
        );
      const indices = Array.from({ length: n * n }, (_, k) => k);
      const [rows, columns] = [indices.map((k) => k % n), indices.map((k) => Math.floor(k / n))];
      const A = CsrMatrix.fromTriplets(n, n, rows, columns, entries(n * n), field);
      const { status } = honest(method, A, entries(n).fill(1, 0, 1), { maxIterations: 60 });
      expect(status).not.toBe("non-finite");
    }
  },
);

test("GMRES says at once that a cycle gained nothing", () => {
  expect(gmres(shift(50), unit(50))).toMatchObject({ status: "stagnation", iterations: 30 });
});

test("slow progress is no stagnation if it will reach the target in time", () => {
  const A = dense(2, (i, j) => (i === j ? [1, 5e4][i] : 0));
  const b = [Math.sqrt(5e4), 1];
  expect(all.minimalResidual(A, b, { rtol: 0.5 }).status).toBe("stagnation");
  expect(all.minimalResidual(A, b, { rtol: 0.5, maxIterations: 1e5 }).converged).toBe(true);
});

test("a breakdown of the two-sided process is cured", () => {
  // From b = e₁ the second pair of Lanczos vectors is orthogonal.
  const A = dense(
    3,
    (i, j) =>
      [
        [2, 0, 1],
        [1, 3, 0],
        [0, 1, 4],
      ][i][j],
  );
  for (const method of [qmr, bicg, biLanczos, bicgstab])
    expect(steps(method, { A, b: unit(3) }, {})).toBeLessThan(8);
});

test("strong convection", () => {
  const A = convectionDiffusion(30, { velocity: 3000 });
  for (const method of [gmres, qmr, usymqr]) steps(method, { A, b: product(A, ones(900)) }, {});
  honest(bicgstab, A, product(A, ones(900)));
});

describe("stationary", () => {
  const A = poisson2d(15);
  const problem = { A, b: ones(225) };
  const rate = (options) => {
    const { history } = stationary(A, problem.b, {
      history: true,
      maxIterations: 200,
      rtol: 0,
      ...options,
    });
    return history[200] / history[199];
  };

  test("has the rates of Jacobi, Richardson and Gauss-Seidel", () => {
    const mu = Math.cos(Math.PI / 16);
    expectWithin(rate({ preconditioner: jacobi(A) }), mu, 1e-6);
    expectWithin(rate({ stepSize: 0.25 }), mu, 1e-6);
    expectWithin(rate({ preconditioner: sor(A, { omega: 1 }) }), mu * mu, 1e-6);
  });

  test("reports divergence with the start as its best point", () => {
    expect(stationary(A, problem.b)).toMatchObject({ status: "breakdown", relativeResidual: 1 });
  });

  test("does not depend on the scale of A", () => {
    const huge = dense(3, (i, j) => 1e200 * (i === j ? 4 : -1));
    const b = [1, 2, 3];
    expect(steps(stationary, { A: huge, b }, { stepSize: 0.25e-200 })).toBe(
      steps(stationary, { A: huge, b }, { preconditioner: jacobi(huge) }),
    );
  });
});

describe.skipIf(!hasMatrices)("public matrices", () => {
  async function load(name) {
    const A = await loadMatrix(name);
    return { A, b: product(A, ones((A.values.length / A.nnz) * A.cols)) };
  }

  test.each(["orsirr_1", "add32", "sherman5"])(
    "with ilu, the recommended methods solve %s",
    async (name) => {
      const { A, b } = await load(name);
      const preconditioner = ilu(A);
      for (const method of recommended) {
        const { status, message } = honest(method, A, b, { preconditioner });
        const mayStall = method.name === "orthomin" && name === "sherman5";
        expect(mayStall ? ["converged", "stagnation"] : ["converged"], message).toContain(status);
      }
    },
  );

  test("gmres solves sherman2 in one cycle with ilu, and is at 2.6e-2 after ten without", async () => {
    const { A, b } = await load("sherman2");
    expect(steps(gmres, { A, b }, { preconditioner: ilu(A) })).toBeLessThanOrEqual(30);
    steps(gmres, { A, b: await loadRhs("sherman2") }, { preconditioner: ilu(A) });
    expect(gmres(A, b, { maxIterations: 300 }).relativeResidual).toBeCloseTo(2.6e-2, 3);
  });

  test("young1c is solved, by gmres without a preconditioner", async () => {
    const problem = await load("young1c");
    for (const method of [gmres, bicgstab, qmr]) steps(method, problem, {});
    steps(qmr, problem, { preconditioner: jacobi(problem.A) });
  });

  test.each(named(every))("%s tells the truth on west0479", async (_, method) => {
    const { A, b } = await load("west0479");
    const { status } = honest(method, A, b, { maxIterations: 3000 });
    if (["gmres", "gcr", "orthomin"].includes(method.name)) expect(status).toBe("stagnation");
  });
});
