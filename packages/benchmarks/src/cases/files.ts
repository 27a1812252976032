import { defineBenchmark } from "@krylov/core";
import { random } from "./inputs.js";
import { onCores, Race, ratio } from "./race.js";

const read = defineBenchmark({
  name: "read",
  summary:
    "Reading a Matrix Market file of 100 MB beside SciPy's mmread, and one of 1 GB. Every value must come back to the bit",
  async run(bench) {
    const rows = bench.quick ? 10_000 : 300_000;
    const [ours, scipy] = [{ library: "krylov" }, { library: "SciPy" }];
    const input = random(rows, rows / 2, 10);
    const race = await Race.run(bench, { job: "read" }, [input], [ours, scipy]);
    const once = { ...ours, job: "read", cores: 1, calls: 1 };
    const { seconds, peakBytes = NaN, matrixBytes = NaN } = await bench.measure({ ...once, input });
    const large = await bench.measure({ ...once, input: random(10 * rows, rows / 2, 10) });
    return [
      ...[1, 2].map((cores) =>
        ratio(`Against SciPy, ${onCores(cores)}`, race.mean(cores, scipy), 0.5),
      ),
      {
        label: "Peak memory",
        value: peakBytes / 1e6,
        unit: "MB",
        atMost: (3 * matrixBytes) / 1e6 + 100,
      },
      { label: "Time for ten times the file", value: large.seconds / seconds, unit: "×" },
    ];
  },
});

export const fileBenchmarks = [read];
