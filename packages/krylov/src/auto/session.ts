import { KrylovError } from "@krylov/core";
import type { LinearOperator, Pause, SolveResult, Vector, Work } from "@krylov/core";
import { awaited, memoryLimit, Solve, LastingSystem } from "@krylov/core/internal";
import type { Settings, Use } from "@krylov/core/internal";
import { settingsFor } from "../request.js";
import type { Request } from "../request.js";
import { registry } from "../solvers.js";
import { runPlan } from "./attempt.js";
import { diagnose } from "./diagnose.js";
import { KeptPreconditioner } from "./kept-preconditioner.js";
import { Matrices } from "./matrices.js";
import { Aborted, watchPauses } from "./pauses.js";
import { keyOf } from "./plan.js";
import type { Candidate, Plans, Rules, Setback, Task } from "./plan.js";
import { ReadyPlan } from "./ready-plan.js";
import { callersRecipe } from "./recipes.js";
import { AttemptRecord, INTERRUPTIONS } from "./record.js";

/** A solver that has served k > 0 right-hand sides is expected to serve this many times k + 1 more. */
const OUTLOOK = 3;

/** Whether an error in setting a plan up means only that another plan is needed. */
function isPlanFailure(error: unknown): boolean {
  const codes = ["bad-pivot", "out-of-memory", "limit-exceeded", "not-symmetric"];
  return error instanceof KrylovError && codes.includes(error.code);
}

/** What a session knows of a right-hand side that is one of several. */
export interface Batch {
  /** How many are still to be solved, this one included. */
  readonly left: number;
  /** A⁻¹b from a plan's complete factors, which can take several b at once. */
  guess(plan: ReadyPlan): Vector | undefined;
}

/**
 * The path of every call of `solve` and `lstsq`: inspect A, choose a plan, set it up, drive it, report.
 * A named method is a rule with one plan. The last plan stays set up for the next right-hand side.
 */
export class PlanSession {
  readonly system: LastingSystem;
  private readonly request: Request;
  private readonly rules: Rules;
  private readonly callers: KeptPreconditioner;
  private readonly task: { -readonly [Key in keyof Task]: Task[Key] };
  private current?: ReadyPlan;
  private readonly readyPlans = new Set<ReadyPlan>();
  /** The plans to pass over for the present values of A, and those that failed and no result has listed. */
  private readonly passedOver = new Set<string>();
  private readonly unlisted: Candidate[] = [];
  /** The right-hand sides solved for the present values of A. */
  private served = 0;

  constructor(request: Request, A: LinearOperator, rules: Rules, use: Use) {
    const { settings: options, needs } = request;
    this.request = request;
    this.rules = rules;
    const system = (this.system = new LastingSystem(A, needs, options, use));
    const budget = Math.min(options.memoryBudget as number, memoryLimit() / 2);
    this.task = {
      A: system.source,
      system,
      matrices: new Matrices(system),
      options,
      budget,
      solves: 1,
    };
    this.callers = new KeptPreconditioner(callersRecipe(request, this.task), system.arena.backend);
  }

  /** The plans of the rules, once the caller's preconditioner is there for them to see. */
  *plans(): Work<Plans> {
    const { callers, request, task } = this;
    yield* callers.prepare();
    task.preconditioner = request.preconditioner === "none" ? "none" : callers.M;
    return this.rules(task);
  }

  /** Sets up the first plan that can be, so that bad input shows before any right-hand side. */
  *prepare(): Work<void> {
    for (const item of yield* this.plans()) {
      if ("phase" in item) yield item;
      else if (yield* this.open(item, true)) return;
    }
  }

  /** Solves for one right-hand side. */
  run(b: ArrayLike<number>, overrides?: object, batch?: Batch): Work<SolveResult> {
    const { source } = this.system;
    const settings = settingsFor(this.request, source, overrides);
    // One process cannot leave a set-up that all are in.
    const signal = source.distribution ? undefined : settings.signal;
    const work = this.solve(b, settings, signal, batch);
    const onSetup = settings.onSetup as ((progress: Pause) => void) | undefined;
    return onSetup || signal ? watchPauses(work, onSetup, signal) : work;
  }

  /** Takes new values of A. No run may be unfinished. */
  update(A: LinearOperator): void {
    const { system, current, task } = this;
    let keptPattern = false;
    try {
      keptPattern = system.update(A);
    } finally {
      task.matrices.update(keptPattern);
      this.callers.outdate(keptPattern);
      if (!keptPattern || (current?.plan.build && !current.plan.refresh)) this.leave();
      else current?.kept.outdate(true);
    }
    task.A = system.source;
    this.passedOver.clear();
    this.served = 0;
  }

  dispose(): void {
    for (const ready of this.readyPlans) ready.dispose();
    this.readyPlans.clear();
    this.current = undefined;
    this.callers.dispose();
    this.task.matrices.dispose();
    this.system.dispose();
  }

  private *solve(
    b: ArrayLike<number>,
    settings: Settings,
    signal?: AbortSignal,
    batch?: Batch,
  ): Work<SolveResult> {
    const { system, task } = this;
    const solve = new Solve(system, b, settings);
    const record = new AttemptRecord(solve, system, this.request);
    task.options = settings;
    task.solves = Math.max(batch?.left ?? 1, this.served && OUTLOOK * (this.served + 1));
    this.served++;
    try {
      if (signal?.aborted) throw new Aborted();
      yield* this.reconsider();
      return yield* this.tryPlans(record, batch);
    } catch (error) {
      if (!(error instanceof Aborted)) throw error;
      return yield* record.fail(INTERRUPTIONS.stopped);
    } finally {
      solve.dispose();
    }
  }

  /** Leaves the present plan if it does not suit the options, or if further solves would pay for a better. */
  private *reconsider(): Work<void> {
    if (!this.current) return;
    const { plan, lastSteps } = this.current;
    if (plan.suits?.(this.task.options) === false) return this.leave();
    if (!lastSteps || !plan.isBeaten || this.task.solves === 1) return;
    if (!(yield* awaited(plan.isBeaten(lastSteps, lastSteps)))) return;
    this.passedOver.add(keyOf(plan));
    this.leave();
  }

  private *tryPlans(record: AttemptRecord, batch?: Batch): Work<SolveResult> {
    const listFailures = (): void =>
      this.unlisted.splice(0).forEach((plan) => record.list(plan, "breakdown"));
    listFailures();
    const first = this.current;
    let result = first && (yield* this.attempt(first, record, batch));
    if (result) return result;

    const firstEnding = record.latest?.ending;
    const plans = yield* this.plans();
    let next = plans.next();
    try {
      while (!next.done) {
        const item = next.value;
        let setback: Setback | undefined;
        if ("phase" in item) yield item;
        else if (first && keyOf(item) === keyOf(first.plan)) setback = firstEnding;
        else {
          const ready = yield* this.open(item, record.attempts.length === 0);
          listFailures();
          result = ready && (yield* this.attempt(ready, record, batch));
          if (result) return result;
          setback = ready && record.latest?.ending;
        }
        next = plans.next(setback);
      }
    } finally {
      plans.return(undefined);
    }
    return yield* this.giveUp(record, next.value);
  }

  /** Makes a plan the current one, unless it cannot be set up. A first one that is unfit throws. */
  private *open(plan: Candidate, isFirst: boolean): Work<ReadyPlan | undefined> {
    const { request, system } = this;
    const method = plan.entry ?? registry.get(request.kind, plan.method);
    const { errorTolerance, errorEstimate } = this.task.options;
    const isUnfit =
      (method.fitting &&
        (errorTolerance !== undefined || errorEstimate) &&
        !method.definition.errorNorm) ||
      (system.source.field === "complex" && !method.supports.complex) ||
      (system.source.distribution && !method.supports.distributed);
    if ((isUnfit && !isFirst) || this.passedOver.has(keyOf(plan))) return undefined;
    this.leave();
    const ready = new ReadyPlan(plan, method, this.task, this.callers);
    try {
      yield* ready.prepare();
      this.readyPlans.add((this.current = ready));
      return ready;
    } catch (error) {
      if (!isPlanFailure(error) || !plan.build) throw error;
      this.passedOver.add(keyOf(plan));
      this.unlisted.push(plan);
      return undefined;
    } finally {
      if (this.current !== ready) ready.dispose();
    }
  }

  /** Runs one plan, and returns the caller's result if no other should follow. */
  private *attempt(
    ready: ReadyPlan,
    record: AttemptRecord,
    batch?: Batch,
  ): Work<SolveResult | undefined> {
    const { request, task } = this;
    const { plan } = ready;
    ready.users++;
    try {
      try {
        yield* ready.prepare();
      } catch (error) {
        // New values of A may not suit the plan that served the old.
        if (request.method || !isPlanFailure(error)) throw error;
        this.leave();
        return void record.list(plan, "breakdown");
      }
      const { trial, isStalled } = yield* runPlan(
        ready,
        record,
        batch && (() => batch.guess(ready)),
      );
      if (!trial.ending) record.list(plan, "converged");
      if (!trial.ending || request.method) return record.conclude(trial);
      const stop = record.solve.monitor.interruption();
      const mayDiagnose = isStalled && request.kind === "solver";
      const verdict = stop
        ? INTERRUPTIONS[stop]
        : mayDiagnose
          ? yield* diagnose(record, task, plan)
          : undefined;
      record.list(plan, verdict?.status ?? trial.ending.status);
      return verdict && (yield* record.fail(verdict));
    } finally {
      ready.users--;
      this.sweep();
    }
  }

  /** The result when the rules have no plan left. */
  private *giveUp(record: AttemptRecord, advice: string | undefined): Work<SolveResult> {
    const { attempts, best, latest } = record;
    // The last resort is no plan to start the next right-hand side with.
    if (attempts.length > 1) this.leave();
    if (!best || !latest?.ending)
      throw new KrylovError("out-of-memory", advice ?? "No plan could be set up for this matrix.");
    const { status, message = "A is singular, and b is not in its range." } = latest.ending;
    if (!advice || status === "non-finite")
      return record.conclude({ ...latest, point: best.point, job: best.job });
    return yield* record.fail({
      status,
      advice: status === "inconsistent" ? `${message} ${advice}` : advice,
    });
  }

  /** Drops the current plan, and frees every one that no run is using. */
  private leave(): void {
    this.current = undefined;
    this.sweep();
  }

  private sweep(): void {
    for (const ready of this.readyPlans) {
      if (ready.users > 0 || ready === this.current) continue;
      ready.dispose();
      this.readyPlans.delete(ready);
    }
  }
}
