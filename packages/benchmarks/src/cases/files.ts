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

const tables = defineBenchmark({
  name: "tables",
  summary:
    "Reading 5 million entries on one core: a dense CSV file of 50 columns beside pandas, and a compressed sparse .npz file beside SciPy",
  async run(bench) {
    const rows = bench.quick ? 5000 : 500_000;
    const findings: Finding[] = [];
    for (const [method, library] of Object.entries({ csv: "pandas", npz: "SciPy load_npz" })) {
      const input = { ...random(rows, rows, 10), name: method === "csv" ? "dense" : "sparse" };
      const entrants = [{ library: "krylov" }, { library }];
      const race = await Race.run(
        bench,
        { job: "table", method, calls: 4 },
        [input],
        entrants,
        [1],
      );
      findings.push(ratio(`.${method} against ${library}`, race.mean(1, { library }), 0.5));
    }
    return findings;
  },
});

export const fileBenchmarks = [read, tables];
