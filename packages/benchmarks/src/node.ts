import { spawnSync } from "node:child_process";
import { availableParallelism, cpus, totalmem } from "node:os";
import { resolveOptions } from "@krylov/core";
import type { Library } from "./library.js";
import { benchmarksPlugin } from "./plugin.js";
import type { BenchmarkReport, Report } from "./report.js";
import { FieldProblems } from "./runner/field-problems.js";
import { findingCells, measurementLine } from "./runner/format.js";
import { runRounds } from "./runner/rounds.js";
import { Runner } from "./runner/runner.js";
import { Stage } from "./runner/stage.js";

export { markdown as reportToMarkdown } from "./runner/format.js";
export { reportToPage } from "./runner/page.js";

/** Options of {@link runBenchmarks}. */
export interface RunOptions {
  /** The URL of the `krylov` module to measure. Every benchmark in its registry can run. */
  readonly library: string;
  /** The URL of `@krylov/mpi`. Without it, its trials are reported as missing. */
  readonly mpi?: string;
  /** The URL of another build of `krylov`, with whose import time `library` is compared. */
  readonly baseline?: string;
  /** The seed of the generated field problems; 1 unless stated. */
  readonly seed?: number;
  /** A factor on the size of the field problems; 1 unless stated, or 0.05 in a quick run. */
  readonly scale?: number;
  /** The benchmarks to run; all unless stated. */
  readonly names?: readonly string[];
  /** Keep to a few small inputs. */
  readonly quick?: boolean;
  /** How often to run each benchmark. A trial keeps its fastest round. Once unless stated. */
  readonly rounds?: number;
  /** Gets each line of progress. */
  readonly log?: (line: string) => void;
}

const NUMBERS = {
  rounds: { type: "integer", min: 1, summary: "How often to run" },
  seed: { type: "integer", min: 0, summary: "The seed of the field problems" },
  scale: { type: "number", min: 0.01, summary: "The size of the field problems" },
} as const;

/** The commit of the checkout that tracks the package of this module. */
function commitOf(library: string): string | undefined {
  if (!library.startsWith("file:")) return undefined;
  const git = (...words: string[]): string | undefined =>
    spawnSync("git", words, { cwd: new URL("..", library), encoding: "utf8" }).stdout?.trim();
  if (!git("ls-files", "package.json")) return undefined;
  const isEdited = git("status", "--porcelain", "--", ":(top,glob)packages/*/src/**");
  return git("rev-parse", "--short", "HEAD") + (isEdited ? " with edits" : "");
}

/** Runs krylov and its peers in turn. */
export async function runBenchmarks({
  library,
  mpi = "",
  names,
  quick = false,
  rounds = 1,
  baseline,
  seed = 1,
  scale = quick ? 0.05 : 1,
  log,
}: RunOptions): Promise<Report> {
  resolveOptions("runBenchmarks", NUMBERS, { rounds, seed, scale });
  const { registry } = (await import(library)) as Library;
  if (!registry.has("benchmark", "cg")) registry.use(benchmarksPlugin);
  const entries =
    names?.map((name) => registry.get("benchmark", name)) ?? registry.list("benchmark");
  const stage = new Stage(registry, new FieldProblems(seed, scale));
  const runner = new Runner(stage, { library, mpi, baseline }, quick);
  const [date, commit] = [new Date().toISOString().slice(0, 10), commitOf(library)];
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
      benchmarks.push({ name, summary, date, commit, findings, measurements });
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
  return { format: 1, date, machine, field: { seed, scale }, versions, benchmarks };
}
