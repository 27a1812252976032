import { defineBenchmark } from "@krylov/core";
import type { Finding } from "@krylov/core";
import { random } from "./inputs.js";
import { onCores, Race, ratio } from "./race.js";

const read = defineBenchmark({
  name: "read",
  summary:
    "Reading a Matrix Market file of 100 MB beside SciPy's mmread, and one of 1 GB. Every value must come back to the bit. krylov builds compressed rows, and SciPy only a list of entries",
  async run(bench) {
    const rows = bench.quick ? 10_000 : 300_000;
    const [ours, scipy] = [{ library: "krylov" }, { library: "SciPy" }];
    const input = random(rows, rows / 2, 10);
    const findings: Finding[] = [];
    for (const method of ["by rows", "by columns"]) {
      const race = await Race.run(bench, { job: "read", method }, [input], [ours, scipy]);
      findings.push(
        ...[1, 2].map((cores) =>
          ratio(
            `Against SciPy, entries ${method}, ${onCores(cores)}`,
            race.mean(cores, scipy),
            0.5,
          ),
        ),
      );
    }
    const once = { ...ours, job: "read", method: "by columns", cores: 1, calls: 1 };
    const { seconds, peakBytes = NaN, matrixBytes = NaN } = await bench.measure({ ...once, input });
    const large = await bench.measure({ ...once, input: random(10 * rows, rows / 2, 10) });
    return [
      ...findings,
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
