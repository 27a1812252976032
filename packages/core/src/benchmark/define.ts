import { defineEntry } from "../plugin/entry.js";
import type { Description, Entry } from "../plugin/entry.js";

/** What a trial runs on: a registered problem, or a public matrix. */
export interface BenchmarkInput {
  /** The label in reports. Without `problem`, also the name of a public matrix. */
  readonly name: string;
  readonly problem?: string;
  readonly options?: Readonly<Record<string, unknown>>;
  /** The x of b = A·x where the input has no b of its own. `"random"` unless stated. */
  readonly solution?: "random" | "ones";
}

/** One job for one library, which runs in a process of its own. */
export interface Trial {
  /** `"krylov"`, or the name of a peer. */
  readonly library: string;
  /**
   * `"solve"`, `"lstsq"`, `"svds"`, `"product"`, `"read"`, `"minimize"`, `"pressure"` or `"stream"`.
   * `"threads"` solves on one thread and then on all, and gives the ratio as `details.slowdown`. The
   * built-in benchmarks have further jobs of their own.
   */
  readonly job: string;
  readonly input: BenchmarkInput;
  readonly cores: number;
  readonly method?: string;
  readonly preconditioner?: string;
  /** Take this many steps. Without it, the job runs to a tolerance of 1e-8. */
  readonly steps?: number;
  /** The number of singular triplets. */
  readonly k?: number;
  /** Further options of krylov's call. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** Time exactly this many calls, in place of as many as fit in a second. */
  readonly calls?: number;
  /** Another process keeps one core busy meanwhile. */
  readonly contended?: boolean;
}

/** How a trial went. If it has a `fault`, its figures do not count. */
export interface Measurement extends Trial {
  /** Why it could not run, or how its answer failed the check. */
  readonly fault?: string;
  /** In a race of default calls: whether the answer was right, converged but wrong, or neither. */
  readonly verdict?: "right" | "wrong" | "unsolved";
  /** In a race of default calls: the methods and preconditioners that krylov chose. */
  readonly plan?: string;
  /** The median time of a whole call. */
  readonly seconds: number;
  /** The time of the first call in a new process. */
  readonly firstSeconds?: number;
  /** The range between the quartiles, as a share of the median. */
  readonly spread: number;
  readonly iterations?: number;
  /** Products with A or Aᴴ; for `"minimize"`, evaluations. */
  readonly products?: number;
  /** The relative residual, recomputed by the runner. */
  readonly residual?: number;
  /** The peak resident memory of the process. */
  readonly peakBytes?: number;
  /** The bytes of the input's compressed rows. */
  readonly matrixBytes?: number;
  /** The values and vectors that its products must move per second, over the measured bandwidth. */
  readonly bandwidthShare?: number;
  /** Whatever else the library reported. */
  readonly details?: Readonly<Record<string, number>>;
}

/** A figure that a benchmark derives from its measurements, with its target if it has one. */
export interface Finding {
  readonly label: string;
  /** NaN if a measurement that it needs is missing. */
  readonly value: number;
  readonly unit: string;
  readonly atLeast?: number;
  readonly atMost?: number;
}

/** What the runner hands a benchmark. */
export interface Bench {
  /** Whether to keep to a few small inputs. */
  readonly quick: boolean;
  /** The public matrices at hand. */
  readonly matrices: readonly { name: string; rows: number; cols: number }[];
  /** Runs a trial, checks its answer and adds it to the report. */
  measure(trial: Trial): Promise<Measurement>;
}

/** What {@link defineBenchmark} takes. */
export interface BenchmarkDefinition extends Description<object> {
  run(bench: Bench): Promise<readonly Finding[]>;
}

/** A registered benchmark. */
export interface BenchmarkEntry extends Entry<"benchmark"> {
  run(bench: Bench): Promise<readonly Finding[]>;
}

declare module "../plugin/registry.js" {
  interface EntryTypes {
    benchmark: BenchmarkEntry;
  }
}

/** Makes the registry entry of a benchmark. */
export function defineBenchmark(definition: BenchmarkDefinition): BenchmarkEntry {
  return defineEntry("benchmark", definition, { run: (bench: Bench) => definition.run(bench) });
}
