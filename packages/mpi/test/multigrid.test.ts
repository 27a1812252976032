import { beforeAll, describe, expect, test } from "vitest";
import { launch, mpirun } from "./launch.js";

const cases = [
  { problem: "plane", even: true },
  { problem: "plane", preconditionerOptions: { cycle: "V" } },
  { problem: "solid" },
  { problem: "small" },
  { problem: "floating" },
  { problem: "shuffled", even: true },
  { problem: "complex", backend: "js" },
  { problem: "pairs" },
];

describe.skipIf(!mpirun)("amg on four ranks", () => {
  let run;
  beforeAll(() => {
    const common = { method: "cg", preconditioner: "amg", rtol: 1e-10, serial: {} };
    const list = cases.map((each) => ({ ...common, ...each }));
    run = launch(4, "programs/known.mjs", JSON.stringify(list));
  });

  test.each(cases.map((each, i) => [each, i]))(
    "finds x within twice the serial steps: %j",
    (_, i) => {
      expect(run.status, run.stderr).toBe(0);
      const { status, error, iterations, serialIterations } = run.lines[i];
      expect(status).toBe("converged");
      expect(error).toBeLessThan(1e-6);
      expect(iterations).toBeLessThanOrEqual(2 * serialIterations);
    },
  );
});
