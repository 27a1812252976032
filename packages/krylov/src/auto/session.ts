import { KrylovError, resolveOptions } from "@krylov/core";
import type { LinearOptions, OptionSpecs, Run, SolveResult } from "@krylov/core";
import { leastSquaresOptions, solverOptions } from "@krylov/core/internal";
import type { Session } from "@krylov/core/internal";
import { registry } from "../registry.js";
import type { LinearKind, Request } from "../request.js";
import { copyOf } from "../snapshot.js";
import { diagnose } from "./diagnose.js";
import { Journal } from "./journal.js";
import type { Verdict } from "./journal.js";
import { leastSquaresPlans } from "./least-squares.js";
import type { Candidate, Plans, Task } from "./plan.js";
import { solverPlans } from "./rules.js";
import { isSetback, keyOf, Stage } from "./stage.js";
import { System } from "./system.js";
import { Watch } from "./watch.js";

type Settings = LinearOptions & { memoryBudget: number; shift?: number };

const memoryBudget = {
  type: "number",
  min: 0,
  max: Infinity,
  default: 2 ** 30,
  summary: "The bytes that preconditioners and stored bases may take",
} as const;

const specs: Partial<Record<LinearKind, OptionSpecs<Settings>>> = {};

function settingsOf(kind: LinearKind, given: object): Settings {
  const shared = kind === "solver" ? solverOptions : leastSquaresOptions;
  specs[kind] ??= { ...shared, memoryBudget } as OptionSpecs<Settings>;
  return resolveOptions(kind === "solver" ? "solve" : "lstsq", specs[kind], given);
}

/** What the methods' sessions get. The journal serves the caller's callback, signal and history. */
function forMethods(given: object): Record<string, unknown> {
  const { memoryBudget, onIteration, signal, history, ...rest } = given as Settings;
  return rest;
}

/** Runs the plans of the rules in turn, and keeps the last one set up for the next right-hand side. */
export class AutoSession implements Session {
  private readonly request: Request;
  private readonly settings: Settings;
  private readonly task: Task;
  /** Absent for least squares. */
  private readonly system?: System;
  private current?: Stage;
  private readonly stages = new Set<Stage>();
  /** The plans that could not be set up, and those of them that no result has listed yet. */
  private readonly setbacks = new Set<string>();
  private readonly unlisted: Candidate[] = [];
  private disposed = false;

  constructor(request: Request) {
    const { kind, A, preconditioner, options } = request;
    this.request = request;
    this.settings = settingsOf(kind, options);
    const { memoryBudget: budget, shift = 0 } = this.settings;
    this.task = { A, preconditioner, options, budget };
    if (kind === "least-squares") return;
    if (A.rows !== A.cols) {
      const message = `solve needs a square matrix, and A is ${A.rows}×${A.cols}. Use lstsq.`;
      throw new KrylovError("size-mismatch", message, { argument: "A" });
    }
    this.system = new System(A, shift);
  }

  plans(): Plans {
    return this.system ? solverPlans(this.task, this.system) : leastSquaresPlans(this.task);
  }

  /** Sets up the first plan that can be, so that bad input shows before any right-hand side. */
  prepare(): this {
    for (const plan of this.plans()) if (this.open(plan, true)) break;
    return this;
  }

  run(b: ArrayLike<number>, overrides?: object): Run<SolveResult> {
    // Each plan reads b afresh, and the caller may have reused it by then.
    return this.solve(copyOf(b), overrides);
  }

  dispose(): void {
    this.disposed = true;
    for (const stage of this.stages) stage.session.dispose();
    this.stages.clear();
    this.current = undefined;
  }

  /** Makes a plan the current one, unless it cannot be set up. A first one that is unfit throws. */
  private open(plan: Candidate, isFirst: boolean): Stage | undefined {
    const { kind, A, options } = this.request;
    const method = registry.get(kind, plan.method);
    const { errorTolerance, errorEstimate } = this.settings;
    const isUnfit =
      ((errorTolerance !== undefined || errorEstimate) && !method.definition.errorNorm) ||
      (A.field === "complex" && !method.supports.complex) ||
      (A.distribution && !method.supports.distributed);
    if ((isUnfit && !isFirst) || this.setbacks.has(keyOf(plan))) return undefined;
    this.forget();
    try {
      this.current = new Stage(plan, method, A, { history: true, ...forMethods(options) });
    } catch (error) {
      if (!isSetback(error) || !plan.build) throw error;
      this.setbacks.add(keyOf(plan));
      this.unlisted.push(plan);
      return undefined;
    }
    this.stages.add(this.current);
    return this.current;
  }

  /** Drops the current plan, and frees every one that no run is using. */
  private forget(): void {
    this.current = undefined;
    this.sweep();
  }

  private sweep(): void {
    for (const stage of this.stages) {
      if (stage.users > 0 || stage === this.current) continue;
      stage.session.dispose();
      this.stages.delete(stage);
    }
  }

  private *solve(b: ArrayLike<number>, overrides?: object): Run<SolveResult> {
    if (this.disposed) throw new KrylovError("disposed", "This solver has been disposed of.");
    const { kind, A, options } = this.request;
    const given = Object.entries(overrides ?? {}).filter(([, value]) => value !== undefined);
    const changes = given.length > 0 ? Object.fromEntries(given) : undefined;
    const settings = changes ? settingsOf(kind, { ...options, ...changes }) : this.settings;
    const journal = new Journal(A, b, settings, () => this.disposed);
    const attempt = (stage: Stage): Run<SolveResult | undefined> =>
      this.attempt(stage, b, changes && forMethods(changes), journal);

    const listSetbacks = (): void =>
      this.unlisted.splice(0).forEach((plan) => journal.list(plan, "breakdown"));

    listSetbacks();
    const first = this.current;
    let result = first && (yield* attempt(first));
    const firstResult = journal.latest;
    let advice: string | undefined;
    const plans = this.plans();
    for (let last: SolveResult | undefined; !result;) {
      const next = plans.next(last);
      if (next.done) {
        advice = next.value;
        break;
      }
      const isTried = first && keyOf(next.value) === keyOf(first.plan);
      const stage = isTried ? undefined : this.open(next.value, false);
      listSetbacks();
      result = stage && (yield* attempt(stage));
      last = stage ? journal.latest : isTried ? firstResult : undefined;
    }
    if (result) return result;

    // The last resort is no plan to start the next right-hand side with.
    if (journal.attempts.length > 1) this.forget();
    const { best, attempts } = journal;
    if (!best) throw new KrylovError("out-of-memory", "No plan could be set up for this matrix.");
    const status = attempts[attempts.length - 1].status;
    if ((!advice || status === "non-finite") && journal.latest?.status === status) {
      return this.conclude(journal, { ...best, status, message: journal.latest.message });
    }
    const cause =
      status === "inconsistent" || status === "non-finite" ? `${journal.latest?.message} ` : "";
    return this.conclude(journal, this.orStart(best, journal, false), {
      status,
      advice: cause + (advice ?? "No plan is left."),
    });
  }

  /** Runs one plan, and returns the caller's result if no other should follow. */
  private *attempt(
    stage: Stage,
    b: ArrayLike<number>,
    changes: object | undefined,
    journal: Journal,
  ): Run<SolveResult | undefined> {
    const { system } = this;
    const { plan, session } = stage;
    stage.users++;
    try {
      const x0 = plan.fresh ? undefined : this.warmStart(journal);
      const maxIterations = journal.interruption() && 0;
      const overrides =
        x0 || maxIterations === 0
          ? { ...changes, ...(x0 ? { x0 } : {}), ...(maxIterations === 0 ? { maxIterations } : {}) }
          : changes;
      const watch = new Watch(plan.patience ?? Infinity, journal.target);
      const result = yield* journal.follow(session.run(b, overrides), watch);
      journal.note(result);
      if (result.converged) {
        journal.list(plan, "converged");
        return this.conclude(journal, result);
      }

      const wasStopped = result.status === "stopped";
      const stalled =
        !wasStopped || watch.recentGain() < 2 || result.residualNorm >= journal.startNorm;
      const verdict =
        journal.interruption() ??
        (system && (yield* diagnose(system, stage, b, journal, result, stalled))) ??
        journal.interruption();
      journal.list(plan, verdict?.status ?? (wasStopped ? "stagnation" : result.status));
      if (!verdict) return undefined;
      const best = journal.best ?? result;
      const isInconsistent = verdict.status === "inconsistent";
      return this.conclude(
        journal,
        isInconsistent ? this.orStart(best, journal, true) : best,
        verdict,
      );
    } finally {
      stage.users--;
      this.sweep();
    }
  }

  /** The caller's start in place of an x that is worse, or so large that rounding blurs its residual. */
  private orStart(result: SolveResult, journal: Journal, isInconsistent: boolean): SolveResult {
    const { x, residualNorm } = result;
    if (!this.system) return result;
    const isBlurred = isInconsistent && this.system.roundingLevel(x) > 1e-8 * residualNorm;
    return isBlurred || residualNorm > journal.startNorm ? journal.atStart(result) : result;
  }

  /** The best x so far, unless it is no better than the start, or so large that it hides the target. */
  private warmStart({ best, startNorm, target }: Journal): Float64Array | undefined {
    if (!best || best.residualNorm >= startNorm) return undefined;
    return this.system && this.system.roundingLevel(best.x) > target() ? undefined : best.x;
  }

  private conclude(journal: Journal, result: SolveResult, verdict?: Verdict): SolveResult {
    return journal.conclude(result, this.system?.takeProducts() ?? 0, verdict);
  }
}
