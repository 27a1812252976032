// What surrounds a solve: inspection, assembly, new values, the event loop and the import.
import { defineBenchmark } from "@krylov/core";
import type { BenchmarkInput, Finding, Measurement, Trial } from "@krylov/core";
import { FRAMES } from "../problems/cloth.js";
import { SYSTEMS } from "./field.js";
import { elasticity, grid2d, grid3d, system, unstaged } from "./inputs.js";
import { ratio } from "./race.js";

const ours = { library: "krylov", cores: 1 };

const milliseconds = (label: string, seconds: number, atMost?: number): Finding => ({
  label,
  value: 1000 * seconds,
  unit: "ms",
  atMost,
});

const slowdown = (label: string, value: number, atMost: number): Finding => ({
  label,
  value,
  unit: "×",
  atMost,
});

const inspection = defineBenchmark({
  name: "inspection",
  summary: "Checking the entries and the symmetry of an elasticity matrix, on one core",
  async run(bench) {
    const trial = { ...ours, job: "inspect", input: elasticity(bench.quick ? 6 : 20) };
    const exact = await bench.measure({ ...trial, method: "exactly symmetric" });
    const rounded = await bench.measure({ ...trial, method: "symmetric to rounding" });
    return [
      milliseconds("Exactly symmetric", exact.seconds),
      slowdown("Symmetric to rounding, over that", rounded.seconds / exact.seconds, 1.5),
    ];
  },
});

const cloth = defineBenchmark({
  name: "cloth",
  summary:
    "A mass-spring cloth of 20,172 unknowns, solved to 1e-4 from the last frame's answer, on one core",
  async run(bench) {
    const side = bench.quick ? 16 : 82;
    const measure = (job: string, trial: Partial<Trial>, update?: boolean): Promise<Measurement> =>
      bench.measure({
        ...ours,
        job,
        input: unstaged("cloth"),
        options: { side, update },
        ...trial,
      });
    const jacobi = { method: "cg", preconditioner: "jacobi" };
    const { seconds: frozen } = await measure("frames", jacobi, false);
    const { seconds: named } = await measure("frames", jacobi, true);
    const { seconds: auto } = await measure("frames", { method: "auto" }, true);
    const first = await measure("assemble", { method: "new builder" });
    const refill = await measure("assemble", { method: "refill" });
    const reusing = await measure("assemble", { method: "refill with out" });
    const build = ({ details }: Measurement): number => details?.buildSeconds ?? NaN;
    return [
      milliseconds("A frame of cg with jacobi on frozen values", frozen / FRAMES),
      slowdown("With update, over that", named / frozen, 1.6),
      slowdown("With update and the automatic choice, over that", auto / frozen, 3),
      milliseconds("Refilling a MatrixBuilder and building", refill.seconds),
      ratio("A new builder's time over that", first.seconds / refill.seconds),
      ratio(
        "The same for build() alone, without the calls of add",
        build(first) / build(refill),
        5,
      ),
      ratio("The same with the last matrix as out", build(first) / build(reusing), 5),
    ];
  },
});

const eventLoop = defineBenchmark({
  name: "eventLoop",
  summary:
    "The longest wait of a timer during the first solveAsync(A, b) of a process, on two cores",
  async run(bench) {
    async function longest(
      label: string,
      inputs: BenchmarkInput[],
      most: number,
    ): Promise<Finding> {
      const waits: number[] = [];
      for (const input of inputs) {
        const { details } = await bench.measure({
          ...ours,
          job: "wait",
          input,
          cores: 2,
          calls: 1,
        });
        waits.push(details?.waitSeconds ?? NaN);
      }
      const worst = Math.max(...waits);
      const { name } = inputs[waits.findIndex((wait) => Object.is(wait, worst))];
      return milliseconds(`${label}: ${name}`, worst, most);
    }
    const systems = SYSTEMS.slice(0, bench.quick ? 1 : undefined).map(system);
    const findings = [await longest("Worst of the linear systems", systems, 100)];
    if (bench.quick) return findings;
    return [...findings, await longest("At a million unknowns", [grid2d(1000), grid3d(100)], 300)];
  },
});

const importing = defineBenchmark({
  name: "import",
  summary: "Importing krylov in a new Node process",
  async run(bench) {
    const trial = {
      job: "import",
      input: unstaged("import"),
      cores: 2,
      calls: bench.quick ? 2 : 8,
    };
    const now = await bench.measure({ ...trial, library: "krylov" });
    const before = await bench.measure({ ...trial, library: "baseline" });
    const findings = [milliseconds("Time", now.seconds)];
    if (before.fault) return findings;
    return [...findings, ratio("Against the baseline build", before.seconds / now.seconds, 3)];
  },
});

export const overheadBenchmarks = [inspection, cloth, eventLoop, importing];
