import { defineBenchmark } from "@krylov/core";
import { graph, named, termCounts } from "./inputs.js";
import { native, Race, ratio } from "./race.js";

const defaults = { library: "krylov", options: undefined };
const unverified = { library: "krylov", options: { verify: false } };
const propack = { library: "SciPy", method: "propack" };

const svds = defineBenchmark({
  name: "svds",
  summary:
    "10 and 50 singular triplets of term counts, a graph and two public matrices, beside PROPACK, ARPACK and irlba, all to a true residual of 1e-8·σ₁",
  async run(bench) {
    const inputs = bench.quick
      ? [termCounts(2000)]
      : [termCounts(20_000), graph(50_000, "adjacency"), named("illc1850"), named("bcsstk18")];
    const heats = inputs.flatMap((input) =>
      (bench.quick ? [10] : [10, 50]).map((k) => ({ input, k })),
    );
    const entrants = [
      defaults,
      unverified,
      propack,
      { library: "SciPy", method: "arpack" },
      { library: "irlba" },
    ];
    const race = await Race.run(bench, { job: "svds" }, heats, entrants);
    const twenty = await Race.run(
      bench,
      { job: "svds", k: 20 },
      [inputs[0]],
      [unverified, propack],
      [1],
    );
    return [
      ...race.againstNative(1.5, undefined, defaults),
      ratio("With verify: false, one core", race.mean(1, native, unverified), 1.2),
      ratio(
        `With verify: false against PROPACK, 20 triplets of ${inputs[0].name}, one core`,
        twenty.mean(1, propack),
        1,
      ),
      {
        label: "Time added by verify",
        value: 100 * (race.mean(1, defaults, unverified) - 1),
        unit: "%",
      },
    ];
  },
});

export const spectralBenchmarks = [svds];
