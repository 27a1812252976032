import { execFile, execFileSync, spawn } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Bench, CsrData, Measurement, Trial } from "@krylov/core";
import { unstaged } from "../cases/inputs.js";
import { readDoubles } from "../contestants/protocol.js";
import type { Reply, Request } from "../contestants/protocol.js";
import { GRADIENT_NORM } from "../problems/objectives.js";
import { residuals } from "./check.js";
import { raceField } from "./field-race.js";
import { writeMatrixMarket } from "./matrix-file.js";
import { programOf, script } from "./programs.js";
import type { Stage, Staged } from "./stage.js";

const TOLERANCE = 1e-8;
/** A peer stops on its own estimate. One whose true residual misses the tolerance is asked for more. */
const TIGHTENING = [1, 1e-1, 1e-2, 1e-4];
const LIMIT_MS = 120_000;

/** The URLs of the modules under test. */
type Modules = Pick<Request, "library" | "mpi"> & { readonly baseline?: string };

function quantile(sorted: readonly number[], share: number): number {
  const place = share * (sorted.length - 1);
  const below = sorted[Math.floor(place)];
  return below + (place % 1) * (sorted[Math.ceil(place)] - below);
}

/** The first of several calls warms up, and does not count. */
function statistics(
  seconds: readonly number[],
): Pick<Measurement, "seconds" | "firstSeconds" | "spread"> {
  const [firstSeconds] = seconds;
  const sorted = seconds.slice(seconds.length > 1 ? 1 : 0).sort((a, b) => a - b);
  const median = quantile(sorted, 0.5);
  return {
    seconds: median,
    firstSeconds,
    spread: (quantile(sorted, 0.75) - quantile(sorted, 0.25)) / median,
  };
}

function describe(error: unknown): string {
  const { killed, stderr, message } = error as Error & { killed?: boolean; stderr?: string };
  if (killed) return `took over ${LIMIT_MS / 1000} s`;
  const lines = (stderr || message).trim().split("\n");
  return lines.filter((line) => /^\S*Error\b/.test(line)).pop() ?? lines[0];
}

/** Runs trials one after another, each in a new process, and checks their answers. */
export class Runner implements Bench {
  readonly quick: boolean;
  readonly matrices: Bench["matrices"];
  readonly versions: Record<string, string> = {};
  /** Bytes per second, by the number of cores. */
  readonly bandwidth: Record<number, number> = {};
  private readonly stage: Stage;
  private readonly modules: Modules;

  constructor(stage: Stage, modules: Modules, quick: boolean) {
    this.stage = stage;
    this.modules = modules;
    this.quick = quick;
    this.matrices = stage.matrices;
  }

  async measureBandwidth(cores: number): Promise<void> {
    const { details, seconds } = await this.measure({
      library: "Eigen",
      job: "stream",
      input: unstaged("memory"),
      cores,
    });
    if (details)
      this.bandwidth[cores] = Math.max(this.bandwidth[cores] ?? 0, details.bytes / seconds);
  }

  async measure(trial: Trial): Promise<Measurement> {
    try {
      if (trial.job === "field") return raceField(trial, this.stage.field, this.modules.library);
      if (trial.job === "import") return this.timeImport(trial);
      const staged = await this.stage.open(trial.input);
      await this.writeFile(trial, staged);
      let residual: number | undefined;
      const tolerance = trial.job === "minimize" ? GRADIENT_NORM : TOLERANCE;
      for (const factor of trial.steps ? [0] : trial.library === "krylov" ? [1] : TIGHTENING) {
        const { version, seconds, ...figures } = await this.launch(
          trial,
          staged,
          factor * tolerance,
        );
        this.versions[trial.library] = version;
        residual = residuals[trial.job]?.(
          staged.A,
          staged.b,
          readDoubles(staged.folder, "answer"),
          { name: trial.input.name, ...trial.options },
        );
        if (!((residual ?? 0) <= (trial.steps ? Number.MAX_VALUE : tolerance))) continue;
        const timing = statistics(seconds);
        const traffic = this.traffic(
          staged.A,
          trial.cores,
          (figures.products ?? NaN) / timing.seconds,
        );
        return { ...trial, ...timing, ...figures, ...traffic, residual };
      }
      throw new Error(`its residual is ${residual?.toExponential(1)}`);
    } catch (error) {
      return { ...trial, seconds: NaN, spread: NaN, fault: describe(error) };
    }
  }

  /** Writes the file that a job reads, unless an earlier trial has. */
  private async writeFile(trial: Trial, staged: Staged): Promise<void> {
    const { job, method } = trial;
    const file = join(staged.folder, job === "read" ? `${method}.mtx` : `table.${method}`);
    if (existsSync(file)) return;
    if (job === "read") await writeMatrixMarket(file, staged.A, method);
    if (job === "table") await this.launch({ ...trial, library: "pandas", job: "save" }, staged, 0);
  }

  /** Each call is a new process. */
  private timeImport(trial: Trial): Measurement {
    const url = trial.library === "krylov" ? this.modules.library : this.modules.baseline;
    if (!url) throw new Error("no baseline was given");
    const [node, ...words] = [...script("import").command, url];
    const seconds = Array.from({ length: trial.calls ?? 1 }, () =>
      Number(execFileSync(node, words, { stdio: "pipe", encoding: "utf8" })),
    );
    return { ...trial, ...statistics(seconds) };
  }

  private traffic(A: CsrData, cores: number, productsPerSecond: number): Partial<Measurement> {
    const leastBytes = A.values.byteLength + 8 * (A.rows + A.cols);
    return {
      matrixBytes: A.values.byteLength + A.columnIndices.byteLength + A.rowPointers.byteLength,
      bandwidthShare: (leastBytes * productsPerSecond) / this.bandwidth[cores] || undefined,
    };
  }

  private async launch(trial: Trial, { A, folder }: Staged, rtol: number): Promise<Reply> {
    const {
      job,
      cores,
      method = "auto",
      preconditioner = "none",
      steps = 0,
      k = 0,
      calls = 0,
    } = trial;
    const { library, mpi } = this.modules;
    const request: Request = {
      ...{ folder, job, cores, method, preconditioner, steps, k, calls, rtol },
      ...{ rows: A.rows, cols: A.cols, field: A.field, library, mpi },
      budget: this.quick ? 0.04 : 0.6,
      options: JSON.stringify(trial.options ?? {}),
      input: JSON.stringify(trial.input),
    };
    const { command, env } = programOf(trial.library, cores);
    const args = [...command.slice(1), ...Object.entries(request).map((pair) => pair.join("="))];
    rmSync(join(folder, "answer"), { force: true });
    const spin = `for (const end = Date.now() + ${LIMIT_MS}; Date.now() < end; );`;
    const rival = trial.contended ? spawn(process.execPath, ["-e", spin]) : undefined;
    try {
      const { stdout } = await promisify(execFile)(command[0], args, {
        env,
        timeout: LIMIT_MS,
        maxBuffer: 2 ** 28,
      });
      return JSON.parse(stdout.slice(stdout.lastIndexOf("\n", stdout.length - 2) + 1)) as Reply;
    } finally {
      rival?.kill();
    }
  }
}
