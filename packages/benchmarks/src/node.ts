import { availableParallelism, cpus, totalmem } from "node:os";
import { resolveOptions } from "@krylov/core";
import type { Library } from "./library.js";
import { benchmarksPlugin } from "./plugin.js";
import type { BenchmarkReport, Report } from "./report.js";
import { findingCells, measurementLine } from "./runner/format.js";
import { runRounds } from "./runner/rounds.js";
import { Runner } from "./runner/runner.js";
import { Stage } from "./runner/stage.js";

export { markdown as reportToMarkdown } from "./runner/format.js";

/** Options of {@link runBenchmarks}. */
export interface RunOptions {
  /** The URL of the `krylov` module to measure. Every benchmark in its registry can run. */
  readonly library: string;
  /** The URL of `@krylov/mpi`. Without it, its trials are reported as missing. */
  readonly mpi?: string;
  /** The benchmarks to run; all unless stated. */
  readonly names?: readonly string[];
  /** Keep to a few small inputs. */
  readonly quick?: boolean;
  /** How often to run each benchmark. A trial keeps its fastest round. Once unless stated. */
  readonly rounds?: number;
  /** Gets each line of progress. */
  readonly log?: (line: string) => void;
}

const ROUNDS = { rounds: { type: "integer", min: 1, summary: "How often to run" } } as const;

/** Runs krylov and its peers in turn. */
export async function runBenchmarks({
  library,
  mpi = "",
  names,
  quick = false,
  rounds = 1,
  log,
}: RunOptions): Promise<Report> {
  resolveOptions("runBenchmarks", ROUNDS, { rounds });
  const { registry } = (await import(library)) as Library;
  if (!registry.has("benchmark", "cg")) registry.use(benchmarksPlugin);
  const entries =
    names?.map((name) => registry.get("benchmark", name)) ?? registry.list("benchmark");
  const stage = new Stage(registry);
  const runner = new Runner(stage, { library, mpi }, quick);
  const benchmarks: BenchmarkReport[] = [];
  try {
    for (let round = 0; round < rounds; round++)
      for (const cores of [1, 2]) await runner.measureBandwidth(cores);
    for (const entry of entries) {
      const { name, summary } = entry;
      log?.(`\n${name}: ${summary}`);
      const { findings, measurements } = await runRounds(entry, runner, rounds, (measurement) =>
        log?.(`  ${measurementLine(measurement)}`),
      );
      for (const [label, figure, target] of findings.map(findingCells)) {
        log?.(`→ ${label}: ${figure}${target && ` (target ${target})`}`);
      }
      benchmarks.push({ name, summary, findings, measurements });
    }
  } finally {
    stage.close();
  }
  const { bandwidth, versions } = runner;
  const machine = {
    processor: cpus()[0].model.trim(),
    cores: availableParallelism(),
    memoryBytes: totalmem(),
    bandwidth,
  };
  return { format: 1, date: new Date().toISOString().slice(0, 10), machine, versions, benchmarks };
}
