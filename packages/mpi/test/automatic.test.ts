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
  [{ problem: "rowUnits" }, "gmres ilu", 200, 1e-5],
  [{ problem: "columnUnits" }, "gmres ilu", 300, 1e-5],
  [{ problem: "convection", memoryBudget: 0 }, "bicgstab ilu", 100, 1e-5],
];
const published = [
  [{ file: matrixPath("bcsstk14.mtx.gz"), even: true }, "cg cholesky", 100, 1e-4],
  [{ file: matrixPath("bcsstk18.mtx.gz"), even: true }, "cg cholesky", 200, 1e-4],
  [{ file: matrixPath("sherman5.mtx.gz"), even: true }, "gmres ilu", 200, 1e-4],
];

describe.skipIf(!mpirun)("solve with no options, on four ranks", () => {
  const cases = hasMatrices ? [...generated, ...published] : generated;
  let run;
  beforeAll(() => {
    run = launch(4, "programs/known.mjs", JSON.stringify(cases.map(([given]) => given)));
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
