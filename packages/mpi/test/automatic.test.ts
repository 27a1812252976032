import { beforeAll, describe, expect, test } from "vitest";
import { hasMatrices, matrixPath } from "../../../test/support/environment.js";
import { launch, mpirun } from "./launch.js";

/** Each case: the arguments of programs/known.mjs, the first plan, the most steps and the largest error. */
const generated = [
  [{ problem: "plane", even: true }, "cg amg", 20, 1e-6],
  [{ problem: "negative" }, "cg amg", 20, 1e-6],
  [{ problem: "floating" }, "cg amg", 20, 1e-6],
  [{ problem: "complex" }, "cg amg", 30, 1e-6],
  [{ problem: "solid", shift: -3 }, "cg jacobi", 40, 1e-6],
  [{ problem: "small" }, "gmres lu", 2, 1e-10],
  [{ problem: "reversed" }, "gmres lu", 2, 1e-6],
  [{ problem: "convection" }, "gmres ilu", 100, 1e-5],
  [{ problem: "indefinite" }, "cg amg", 300, 1e-5],
  [{ problem: "softLayer" }, "cg cholesky", 400, 1e-4],
  [{ problem: "rowUnits" }, "gmres ilu", 200, 1e-5],
  [{ problem: "columnUnits" }, "gmres ilu", 300, 1e-5],
  [{ problem: "convection", memoryBudget: 0 }, "bicgstab ilu", 100, 1e-5],
];
const published = [
  [{ file: matrixPath("bcsstk14.mtx.gz"), even: true }, "cg cholesky", 100, 1e-4],
  [{ file: matrixPath("bcsstk18.mtx.gz"), even: true }, "cg cholesky", 200, 1e-4],
  [{ file: matrixPath("sherman5.mtx.gz"), even: true }, "gmres ilu", 200, 1e-4],
];

/** Systems with no solution: the arguments, all the plans, and the advice. */
const hopeless = [
  [{ problem: "smallFloating", bias: 1 }, ["gmres lu"], /complete factorization/],
  [{ problem: "floating", bias: 1 }, ["cg amg", "cg cholesky"], /Use lstsq for the best fit/],
];
/** Fits: the arguments, and the plan that ends them. */
const fits = [
  [{ fit: { decades: 12 } }, "lsqr columnScaling"],
  [{ fit: { decades: 12, field: "complex" }, backend: "js" }, "lsqr columnScaling"],
  [{ fit: { decades: 12, rows: 1500, weighted: true } }, "lsqr columnScaling"],
  [{ fit: { decades: 12, rows: 40 } }, "lsqr columnScaling"],
  [{ fit: { decades: 12 }, damp: 0.5 }, "lsqr columnScaling"],
  [{ fit: { decades: 12, mean: 1e6 } }, "lsqr columnScaling"],
  [{ fit: { decades: 0, heavy: 1e10 } }, "lsqr columnScaling"],
  [{ fit: { decades: 12, dependent: true } }, "lsqr columnScaling"],
  [{ fit: { decades: 1, rows: 20 } }, "craig columnScaling"],
  [{ fit: { decades: 12, rows: 20 } }, "lsqr none"],
];
const named = { fit: { decades: 12 }, method: "lsqr" };

describe.skipIf(!mpirun)("the automatic choice on four ranks", () => {
  const cases = hasMatrices ? [...generated, ...published] : generated;
  const all = [...[...cases, ...hopeless, ...fits].map(([given]) => given), named];
  let run;
  beforeAll(() => {
    run = launch(4, "programs/known.mjs", JSON.stringify(all));
  });
  const resultOf = (given) => {
    expect(run.status, run.stderr).toBe(0);
    return run.lines[all.indexOf(given)];
  };

  test.for(hopeless)("stops early for %j", ([given, plans, advice]) => {
    const result = resultOf(given);
    expect(result.status).not.toBe("converged");
    expect(result).toMatchObject({ plans, message: expect.stringMatching(advice) });
  });

  test.for(fits)("finds the dense fit for %j", ([given, plan]) => {
    const { status, plans, error } = resultOf(given);
    expect([status, plans.at(-1)]).toEqual(["converged", plan]);
    expect(error).toBeLessThan(1e-6);
  });

  test("a named method warns that long columns hide the rest", () => {
    const { error, message } = resultOf(named);
    expect(error).toBeGreaterThan(0.1);
    expect(message).toMatch(/x may be wrong/);
  });

  test.for([...generated, ...published].map((each, i) => [...each, i]))(
    "finds x for %j",
    ([, plan, mostSteps, largestError, i], { skip }) => {
      skip(i >= cases.length);
      expect(run.status, run.stderr).toBe(0);
      const { status, plans, iterations, error } = run.lines[i];
      expect([status, plans[0]]).toEqual(["converged", plan]);
      expect(iterations).toBeLessThanOrEqual(mostSteps);
      expect(error).toBeLessThan(largestError);
    },
  );
});
