import type { SolveResult, Status, Work } from "@krylov/core";
import { report } from "@krylov/core/internal";
import type { Solve, LastingSystem, Trial } from "@krylov/core/internal";
import type { Request } from "../request.js";
import { registry } from "../solvers.js";
import type { Attempt, Plan } from "./plan.js";
import { roundingLevel } from "./rounding.js";

/** How the automatic choice ends without converging, where that differs from its last plan's word. */
export interface Verdict {
  readonly status: Exclude<Status, "converged">;
  readonly advice: string;
  /** The trial whose x to return, if not the best. */
  readonly trial?: Trial;
}

/** The verdicts of a run that the caller cut short. */
export const INTERRUPTIONS = {
  "max-iterations": {
    status: "max-iterations",
    advice: "The limit of steps was reached. Raise maxIterations.",
  },
  stopped: { status: "stopped", advice: "The caller stopped the run." },
} as const;

const count = (n: number, what: string): string => `${n} ${what}${n === 1 ? "" : "s"}`;

/** The attempts on one right-hand side, and the result that they add up to. */
export class AttemptRecord {
  readonly attempts: Attempt[] = [];
  readonly solve: Solve;
  best?: Trial;
  latest?: Trial;
  /** The residual norm of the caller's start, in the driver's units. */
  startNorm = Infinity;
  private readonly system: LastingSystem;
  private readonly request: Request;
  private listedSteps = 0;

  constructor(solve: Solve, system: LastingSystem, request: Request) {
    this.solve = solve;
    this.system = system;
    this.request = request;
  }

  note(trial: Trial): void {
    const { best } = this;
    if (!best) this.startNorm = trial.startNorm;
    this.latest = trial;
    if (!best || !trial.ending || !(trial.job.goal.gain(best.point, trial.point) < 1))
      this.best = trial;
  }

  /** Lists a plan, with all steps since the one before it. */
  list({ method, preconditioner, reason }: Plan, status: Status): void {
    const { monitor, bNorm } = this.solve;
    const iterations = monitor.iterations - this.listedSteps;
    const relativeResidual = this.latest ? this.latest.point.residualNorm / bNorm || 0 : 1;
    this.listedSteps = monitor.iterations;
    this.attempts.push({ method, preconditioner, reason, status, iterations, relativeResidual });
  }

  /** The result of a trial that speaks for itself. */
  conclude(trial: Trial): SolveResult {
    const { attempts, solve, system, request } = this;
    const name = request.isDirect ? "direct" : trial.prepared.method.name;
    const steps = request.method ? solve.monitor.iterations : (attempts.at(-1)?.iterations ?? 0);
    const result = report(solve, trial, () => system.takeProducts(), { name, steps });
    if (request.method) return result;
    const message = result.message + (attempts.length > 1 ? ` In all it took ${this.effort}.` : "");
    return Object.assign(result, { message, attempts });
  }

  /** The result of a run that ends with a verdict. */
  *fail({ status, advice, trial: given }: Verdict): Work<SolveResult> {
    const { latest, request } = this;
    const trial = given ?? (yield* this.bestOrStart(status));
    if (request.method) return this.conclude({ ...trial, ending: trial.ending && { status } });
    // The last plan knows best what went wrong.
    const { prepared, details, ending = { status: "stagnation" } } = latest ?? trial;
    const result = this.conclude({ ...trial, prepared, details, ending });
    const residual = `relative residual ${result.relativeResidual.toExponential(2)}`;
    const warning = result.details?.warning ?? "";
    const addition = advice.includes(warning) ? "" : ` ${warning}`;
    const message = `Not converged after ${this.effort} (${residual}). ${advice}${addition}`;
    const method = request.isDirect ? "direct" : latest ? trial.prepared.method.name : "auto";
    return Object.assign(result, { status, message, method });
  }

  private get effort(): string {
    return `${count(this.solve.monitor.iterations, "step")} of ${count(this.attempts.length, "plan")}`;
  }

  /** The best x, unless it is worse than the start, or so large that rounding blurs its residual. */
  private *bestOrStart(status: Status): Work<Trial> {
    const { best, solve, request } = this;
    if (best) {
      if (request.kind !== "solver" || status in INTERRUPTIONS) return best;
      const { x, residualNorm } = best.point;
      const isBlurred = status === "inconsistent" && roundingLevel(solve, x) > 1e-3 * residualNorm;
      if (!isBlurred && residualNorm <= this.startNorm) return best;
    }
    // Any method measures the start, since it takes no step.
    const method =
      request.method ?? registry.get(request.kind, request.kind === "solver" ? "gmres" : "lsqr");
    const options = { maxIterations: 0, errorEstimate: false, errorTolerance: undefined };
    return yield* solve.drive({ method }, { options });
  }
}
