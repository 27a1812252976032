import { expect, test } from "vitest";
import { racesByBenchmark } from "../src/speed.js";

test("a chart sets krylov beside the fastest peer that was right on the same task", () => {
  const trial = (name, library, seconds, more) => ({
    job: "solve",
    input: { name },
    cores: 1,
    library,
    seconds,
    ...more,
  });
  const measurements = [
    trial("plate", "krylov", 2),
    trial("plate", "SciPy", 5),
    trial("plate", "PETSc", 3, { method: "cg" }),
    trial("plate", "PETSc", 1, { cores: 2 }),
    trial("plate", "Eigen", 0.1, { fault: "wrong" }),
    trial("beam", "krylov", 1, { fault: "wrong" }),
    trial("beam", "SciPy", null),
  ];
  const findings = [{ label: "Mean", value: 1.5, unit: "×" }];
  const { systems } = racesByBenchmark({
    date: "today",
    machine: { processor: "any" },
    benchmarks: [{ name: "systems", findings, measurements }],
  });
  expect(systems.headline).toBe("Mean: 1.5×.");
  expect(systems.races).toEqual([
    { problem: "plate", cores: 1, seconds: 2, peer: { label: "PETSc cg", seconds: 3 } },
    { problem: "beam", cores: 1 },
  ]);
});
