import type { Finding, Measurement, Trial } from "@krylov/core";

/** The figures of one benchmark. In saved JSON, a missing figure is `null`. */
export interface BenchmarkReport {
  readonly name: string;
  readonly summary: string;
  /** The day on which it ran. */
  readonly date?: string;
  /** The commit of the code that it measured, if that was in a git checkout. */
  readonly commit?: string;
  readonly findings: readonly Finding[];
  readonly measurements: readonly Measurement[];
}

/** What a run saves. */
export interface Report {
  readonly format: 1;
  readonly date: string;
  readonly machine: {
    readonly processor: string;
    readonly cores: number;
    readonly memoryBytes: number;
    /** Bytes per second of the STREAM triad, by the number of cores. */
    readonly bandwidth: Readonly<Record<number, number>>;
  };
  /** The seed and the scale of the generated field problems. */
  readonly field?: { readonly seed: number; readonly scale: number };
  /** By library. */
  readonly versions: Readonly<Record<string, string>>;
  readonly benchmarks: readonly BenchmarkReport[];
}

/** A name for what ran in a trial, such as "PETSc cg + hypre". */
export function trialLabel({
  library,
  method,
  preconditioner,
  k,
  options,
  contended,
}: Trial): string {
  const settings = Object.entries({ k, ...options }).filter(([, value]) => value !== undefined);
  const notes = settings
    .map(([key, value]) => `${key} ${value}`)
    .concat(contended ? ["busy core"] : []);
  const parts = [
    library,
    method,
    preconditioner && `+ ${preconditioner}`,
    notes.length > 0 && `(${notes.join(", ")})`,
  ];
  return parts.filter(Boolean).join(" ");
}

/** Whether a finding reaches its target; undefined if it has no target or no figure. */
export function meetsTarget({ value, atLeast, atMost }: Finding): boolean | undefined {
  if (!Number.isFinite(value) || (atLeast ?? atMost) === undefined) return undefined;
  return value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
}
