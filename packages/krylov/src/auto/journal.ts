import { KrylovError, withArena } from "@krylov/core";
import type { LinearOperator, LinearOptions, Progress, Run, SolveResult } from "@krylov/core";
import { DEFAULT_RTOL, Monitor, spacesOf } from "@krylov/core/internal";
import type { Attempt, Plan } from "./plan.js";
import type { Watch } from "./watch.js";

/** How the automatic choice ends without converging, where that differs from its last plan's word. */
export interface Verdict {
  readonly status: SolveResult["status"];
  readonly advice: string;
}

const INTERRUPTIONS = {
  "max-iterations": "The limit of steps was reached. Raise maxIterations.",
  stopped: "The caller stopped the run.",
};

/** The record of one right-hand side through all its plans, which the caller sees as a single run. */
export class Journal {
  readonly attempts: Attempt[] = [];
  /** The result with the least residual, and the latest one. */
  best?: SolveResult;
  latest?: SolveResult;
  /** The residual norm of the caller's start. */
  startNorm = Infinity;
  private products = 0;
  private counted = 0;
  private knownTarget?: number;
  private readonly monitor: Monitor;
  private readonly A: LinearOperator;
  private readonly b: ArrayLike<number>;
  private readonly settings: LinearOptions;
  private readonly isDisposed: () => boolean;

  constructor(
    A: LinearOperator,
    b: ArrayLike<number>,
    settings: LinearOptions,
    isDisposed: () => boolean,
  ) {
    this.A = A;
    this.b = b;
    this.settings = settings;
    this.isDisposed = isDisposed;
    this.monitor = new Monitor(settings, Infinity, A.distribution?.communicator);
  }

  /** The residual norm that the caller asks for. */
  readonly target = (): number =>
    (this.knownTarget ??= withArena((arena) => {
      const { rtol, errorTolerance, atol = 0 } = this.settings;
      const { range } = spacesOf(arena, this.A);
      return Math.max(
        (rtol ?? errorTolerance ?? DEFAULT_RTOL) * range.norm(range.from(this.b)),
        atol,
      );
    }));

  /** Why no further step may be taken, if that is so. */
  interruption(): Verdict | undefined {
    const status = this.monitor.interruption();
    return status && { status, advice: INTERRUPTIONS[status] };
  }

  /**
   * Passes the steps of a run on to the caller, and stops it when the caller or the watch says so.
   *
   * @param shown What the caller sees in place of a run that is not about the caller's system.
   */
  *follow(run: Run<SolveResult>, watch: Watch, shown?: SolveResult): Run<SolveResult> {
    const { monitor } = this;
    try {
      for (;;) {
        const next = run.next();
        if (next.done) {
          this.products += next.value.products;
          return next.value;
        }
        const step: Progress = next.value;
        yield shown
          ? monitor.step(shown.residualNorm, () => shown.x.slice())
          : monitor.step(step.residualNorm, step.solution);
        if (this.isDisposed()) {
          throw new KrylovError("disposed", "This solver has been disposed of.");
        }
        if (monitor.interruption() || watch.isTooSlow(step.residualNorm)) step.stop();
      }
    } finally {
      monitor.close();
      run.return(undefined as never);
    }
  }

  /** Notes the result of a plan on the caller's system. */
  note(result: SolveResult): void {
    if (!this.latest) this.startNorm = result.history?.[0] ?? Infinity;
    this.latest = result;
    if (!this.best || result.converged || result.residualNorm <= this.best.residualNorm) {
      this.best = result;
    }
  }

  /** A result of a square system, with the caller's start for its x. */
  atStart(result: SolveResult): SolveResult {
    const { startNorm, settings } = this;
    const relativeResidual = result.relativeResidual * (startNorm / result.residualNorm);
    const x = new Float64Array(result.x.length);
    // The driver starts from zero if the residual of x0 overflows.
    if (settings.x0 && Math.abs(relativeResidual - 1) > 1e-14) x.set(settings.x0);
    return { ...result, x, residualNorm: startNorm, relativeResidual };
  }

  /** Lists a plan, with all steps since the one before it. */
  list({ method, preconditioner, reason }: Plan, status: Attempt["status"]): void {
    const iterations = this.monitor.iterations - this.counted;
    const relativeResidual = this.latest?.relativeResidual ?? 1;
    this.counted = this.monitor.iterations;
    this.attempts.push({ method, preconditioner, reason, status, iterations, relativeResidual });
  }

  /** The caller's result. Without a verdict, `result` speaks for itself. */
  conclude(
    { history: ownHistory, ...result }: SolveResult,
    otherProducts: number,
    verdict?: Verdict,
  ): SolveResult & { attempts: Attempt[] } {
    const { attempts, monitor } = this;
    const { iterations, history } = monitor;
    const count = (n: number, what: string): string => `${n} ${what}${n === 1 ? "" : "s"}`;
    const effort = `${count(iterations, "step")} of ${count(attempts.length, "plan")}`;
    const residual = `relative residual ${result.relativeResidual.toExponential(2)}`;
    const warning = String(this.latest?.details?.warning ?? "");
    const addition = verdict?.advice.includes(warning) ? "" : ` ${warning}`;
    const message = verdict
      ? `Not converged after ${effort} (${residual}). ${verdict.advice}${addition}`
      : result.message + (attempts.length > 1 ? ` In all it took ${effort}.` : "");
    return Object.assign(
      result,
      { status: verdict?.status ?? result.status, message, iterations },
      { products: this.products + otherProducts },
      history && { history: [this.startNorm, ...history] },
      { attempts },
    );
  }
}
