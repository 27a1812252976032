import { defineBenchmark } from "@krylov/core";
import type { BenchmarkInput, Measurement } from "@krylov/core";
import { objectives } from "../problems/objectives.js";
import { named } from "./inputs.js";
import { geometricMean, Race, ratio } from "./race.js";

const minimize = defineBenchmark({
  name: "minimize",
  summary:
    "Evaluations to reach a gradient of 2-norm 1e-5 on the four test functions, beside SciPy's CG and fmin",
  async run(bench) {
    const heats = (bench.quick ? ["extendedPowell"] : Object.keys(objectives)).map(named);
    const peers = ["SciPy", "fmin"];
    const entrants = ["krylov", ...peers].map((library) => ({ library }));
    const { results } = await Race.run(bench, { job: "minimize", calls: 1 }, heats, entrants, [1]);
    return peers.map((peer, i) => {
      const finished = results.filter((heat) => !heat[i + 1].fault);
      const value = geometricMean(
        finished.map((heat) => (heat[0].products ?? NaN) / (heat[i + 1].products ?? NaN)),
      );
      const label = `Our evaluations over ${peer}'s, on the ${finished.length} that it finishes`;
      return { label, value, unit: "×", atMost: peer === "SciPy" ? 1 : undefined };
    });
  },
});

const plume = (n: number): BenchmarkInput => ({
  name: `plume ${n}²`,
  problem: "plume",
  options: { n },
});

const pressure = defineBenchmark({
  name: "pressure",
  summary: "solvePressure on a plume to 1e-8, on one core",
  async run(bench) {
    const [middle, large] = bench.quick ? [100, 200] : [500, 1000];
    const ours = { library: "krylov" };
    const once = (n: number): Promise<Measurement> =>
      bench.measure({ ...ours, job: "pressure", input: plume(n), cores: 1, calls: 1 });
    const [coarse, fine] = [await once(127), await once(large)];
    const race = await Race.run(
      bench,
      { job: "pressure" },
      [plume(middle)],
      [ours, { library: "SciPy" }],
      [1],
    );
    return [
      {
        label: `Steps on ${large}², beside those on 127² plus two`,
        value: fine.iterations ?? NaN,
        unit: "",
        atMost: (coarse.iterations ?? NaN) + 2,
      },
      {
        label: `Peak memory on ${large}²`,
        value: (fine.peakBytes ?? NaN) / 1e6,
        unit: "MB",
        atMost: 400,
      },
      ratio(`Against SciPy's direct solver on ${middle}²`, race.mean(1, { library: "SciPy" }), 1),
    ];
  },
});

export const nonlinearBenchmarks = [minimize, pressure];
