// One call for singular values or eigenvalues: it steps the searches, tests their answers, keeps the
// best, and reports it. A named method runs once or twice here; the automatic choice tries its plans.
import { KrylovError } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { findFault, hasFailed } from "../driver/faults.js";
import { Monitor } from "../driver/monitor.js";
import { awaited } from "../driver/run.js";
import type { Status, Work } from "../driver/run.js";
import { timesPower } from "../driver/scaling.js";
import type { Ending } from "../linear/step.js";
import type { LinearOperator } from "../operator/types.js";
import type { Evidence } from "./bounds.js";
import { judge, VALUE_TOLERANCE } from "./judge.js";
import type { Standard, Verdict } from "./judge.js";
import type {
  SpectralContext,
  SpectralIteration,
  SpectralMethod,
  SpectralOutcome,
  SpectralStep,
} from "./method.js";
import type { EigenOptions, SpectralOptions } from "./options.js";
import { prepareSpectral } from "./prepare.js";
import type { SpectralProblem } from "./prepare.js";
import { reportVectors } from "./report.js";
import { describe, doubtOf } from "./result.js";
import type { EigenResult, SpectralAttempt, SvdResult } from "./result.js";
import { resumeFrom } from "./resume.js";

/** The checked options of a call. */
export type SpectralSettings = SpectralOptions &
  Required<Pick<EigenOptions, "rtol" | "atol" | "vectors" | "verify" | "seed" | "which">> & {
    resume?: SvdResult & EigenResult;
  } & Record<string, unknown>;

/** A way to the values, and why it is taken. */
export type SpectralPlan = Pick<SpectralAttempt, "method" | "reason"> & { preconditioner?: string };

/** The answer of a built-in search. */
export type SearchOutcome = SpectralOutcome & Evidence;

/** Restarted methods can need many times n steps for the smallest values. */
export const defaultStepLimit = (n: number): number => Math.max(100_000, 20 * n);

/** Is asked after each step whether to abandon a search for another plan. */
export type Supervisor = (steps: number, estimate: SpectralStep) => boolean | Work<boolean>;

/** The ending of a search that its supervisor has abandoned. */
export const ABANDONED: Ending = {
  status: "stagnation",
  message: "It was too slow. Try another method.",
};

const INTERRUPTIONS: readonly (Status | undefined)[] = ["stopped", "max-iterations", "non-finite"];

/** The result of some work, or nothing if the caller has stopped it at a pause in a set-up. */
export function* untilStopped<Result>(
  work: Work<Result>,
  monitor: Monitor,
): Work<Result | undefined> {
  try {
    for (let next = work.next(); ; next = work.next()) {
      if (next.done) return next.value;
      yield next.value;
      if (!("iteration" in next.value) && monitor.interruption() === "stopped") return undefined;
    }
  } finally {
    work.return(undefined as Result);
  }
}

export class SpectralSession {
  readonly problem: SpectralProblem;
  /** What a method is handed for its first run. */
  readonly context: SpectralContext;
  readonly standard: Standard;
  /** The answer that came nearest to passing. */
  best?: Verdict & { readonly method: string };
  /** Sentences for the message. */
  readonly notes: string[] = [];
  private readonly attempts: SpectralAttempt[] = [];
  private interruption?: Ending;
  private readonly method: SpectralMethod;
  private readonly settings: SpectralSettings;
  private readonly monitor: Monitor;
  private readonly isAutomatic: boolean;
  private readonly isWatched: boolean;

  constructor(
    arena: Arena,
    method: SpectralMethod,
    source: LinearOperator,
    count: number,
    settings: SpectralSettings,
    isAutomatic: boolean,
  ) {
    const { rtol, which, vectors, verify, seed, resume } = settings;
    const problem = prepareSpectral(arena, source, method, settings, isAutomatic);
    const { A, normal, space, range, mass, exponent, valueExponent } = problem;
    if (count > space.dimension) {
      const message = `Only ${space.dimension} unknowns have mass, so there are not ${count} finite eigenvalues.`;
      throw new KrylovError("invalid-argument", message, { argument: "k" });
    }
    const { communicator } = space;
    this.problem = problem;
    this.method = method;
    this.settings = settings;
    this.isAutomatic = isAutomatic;
    this.monitor = new Monitor(settings, defaultStepLimit(space.dimension), communicator);
    this.isWatched = communicator.max(Number(settings.history || !!settings.onIteration)) > 0;
    if (problem.isAveraged)
      this.notes.push("A is symmetric only to single precision, so (A + Aᴴ)/2 was used.");

    const atol = timesPower(settings.atol, (mass?.exponent ?? 0) - exponent);
    const shift = isAutomatic ? (settings.shift as number | undefined) : undefined;
    this.standard = {
      ...{ count, which, rtol, atol, norm: problem.norm },
      shift: shift === undefined ? undefined : timesPower(shift, -valueExponent),
      isStrict: isAutomatic && problem.magnitude !== undefined,
    };
    const tolerance = (norm: number, value: number = norm): number => {
      const size = Math.abs(value);
      // With a mass a method measures residuals in M⁻¹, which may be √‖M‖ from the 2-norm each way.
      const whole = mass ? (problem.norm / mass.norm + size) / 4 : norm;
      const own = isAutomatic ? VALUE_TOLERANCE * size : Infinity;
      return Math.max(rtol * Math.min(whole, own), mass ? atol / 4 : atol);
    };
    const [right, left] = problem.isWide ? [resume?.u, resume?.v] : [resume?.v, resume?.u];
    const earlier = resume && {
      ...resume,
      left,
      right: problem.kind === "svd" ? right : resume.vectors,
    };
    this.context = {
      ...{ A, normal, space, range, mass, count, which, verify, seed, rtol, tolerance },
      ...(earlier ? resumeFrom(problem, earlier, tolerance) : { known: [] }),
      // The residuals of a pencil cannot be estimated without its vectors.
      vectors: vectors || mass !== undefined,
      careful: false,
      details: {},
    };
  }

  /** No further plan may run: one has converged, or the run was cut short. */
  get isOver(): boolean {
    return this.interruption !== undefined || (this.best !== undefined && !this.best.ending);
  }

  /** Steps a search until it returns, and tells it when it must. */
  *follow(search: SpectralIteration<SearchOutcome>, supervisor?: Supervisor): Work<SearchOutcome> {
    const { monitor } = this;
    let status: Ending["status"] | undefined = monitor.interruption();
    if (status) return { pairs: [], norm: 0, ending: { status } };
    let next = search.next(false);
    for (let steps = 1; !next.done; steps++) {
      const estimate = this.isWatched
        ? next.value()
        : { values: new Float64Array(), residual: NaN };
      yield monitor.step(this.toCaller(estimate.residual), () => {
        const values = estimate.values.map((value) => this.toCaller(value)).sort();
        return this.problem.kind === "svd" ? values.reverse() : values;
      });
      status = monitor.interruption();
      if (!status && supervisor && (yield* awaited(supervisor(steps, next.value))))
        status = "stagnation";
      next = search.next(status !== undefined);
    }
    const outcome = next.value;
    if (!status || outcome.ending?.status !== "stopped") return outcome;
    return {
      ...outcome,
      ending: status === "stagnation" ? ABANDONED : { ...outcome.ending, status },
    };
  }

  /** Runs the plans of a method, until they end or the caller stops them during a set-up. */
  *pursue(plans: Work<void>): Work<void> {
    const whole = (function* (): Work<true> {
      yield* plans;
      return true;
    })();
    if (!(yield* untilStopped(whole, this.monitor))) this.interruption = { status: "stopped" };
  }

  /** Tests the answer of a plan. */
  check(outcome: SearchOutcome, hasVectors: boolean = this.context.vectors): Verdict {
    return judge(this.problem, this.standard, outcome, hasVectors);
  }

  /** Lists a plan with its tested answer, which is kept if it is the best so far. */
  record(plan: SpectralPlan, verdict: Verdict): Verdict {
    const { ending } = verdict;
    const { best } = this;
    this.list(plan, ending?.status ?? "converged", verdict.relativeResidual);
    if (INTERRUPTIONS.includes(ending?.status)) this.interruption = ending;
    if (!best || !ending || verdict.excess < best.excess)
      this.best = { ...verdict, method: plan.method };
    return verdict;
  }

  /** Lists a plan, with all steps since the one before it. */
  list(plan: SpectralPlan, status: Status, relativeResidual: number = 1): void {
    const { method, preconditioner = "none", reason } = plan;
    const iterations = this.attempts.reduce(
      (left, a) => left - a.iterations,
      this.monitor.iterations,
    );
    this.attempts.push({ method, preconditioner, reason, status, iterations, relativeResidual });
  }

  /** Runs a search, and tests and records its answer. */
  *attempt(
    plan: SpectralPlan,
    iterate: (context: SpectralContext) => SpectralIteration<SearchOutcome>,
    changes: Partial<SpectralContext> = {},
  ): Work<Verdict> {
    const context = { ...this.context, ...changes };
    const outcome = yield* this.follow(iterate(context));
    const method = outcome.method ?? plan.method;
    return this.record({ ...plan, method }, this.check(outcome, context.vectors));
  }

  /** The caller's result. */
  report(): SvdResult | EigenResult {
    const { problem, settings, monitor, context } = this;
    const { kind, A, mass } = problem;
    const verdict = this.best ?? {
      ...this.check({ pairs: [], norm: 0, ending: { status: "breakdown" } }),
      method: this.method.name,
    };
    const sign = kind === "svd" ? -1 : 1;
    const pairs = [...verdict.pairs].sort((a, b) => sign * (a.value - b.value));
    const values = Float64Array.from(pairs, ({ value }) => this.toCaller(value));
    const ending: Ending | undefined = values.every(Number.isFinite)
      ? (this.interruption ?? verdict.ending)
      : { status: "non-finite" };
    const isSuspect = !problem.source.toCsr && hasFailed(ending?.status, settings.maxIterations);
    const fault = isSuspect && findFault(A, { symmetric: kind === "eigen", adjoint: true });
    const warning = ending || this.standard.isStrict ? undefined : doubtOf(pairs, this.isAutomatic);
    const details = { ...context.details, ...(warning && { warning }) };
    const { method, relativeResidual } = verdict;
    const residualExponent = problem.exponent - (mass?.exponent ?? 0);
    const sentences = [
      describe(method, monitor.iterations, relativeResidual, ending, !settings.vectors),
      ...this.notes,
      warning,
      fault && `The likely cause: ${fault}`,
    ];
    return {
      values,
      ...reportVectors(problem, settings.vectors ? pairs : [], this.method.definition.matrix),
      residuals: Float64Array.from(pairs, ({ residual }) => timesPower(residual, residualExponent)),
      errorBounds: Float64Array.from(pairs, ({ errorBound }) => this.toCaller(errorBound)),
      converged: !ending,
      status: ending?.status ?? "converged",
      message: sentences.filter(Boolean).join(" "),
      iterations: monitor.iterations,
      products: A.tally.count,
      normEstimate: timesPower(verdict.norm, problem.exponent),
      method,
      ...(this.isAutomatic && { attempts: this.attempts }),
      ...(monitor.history && { history: monitor.history }),
      ...(Object.keys(details).length > 0 && { details }),
    };
  }

  /** A value of the scaled problem in the caller's units. */
  toCaller(value: number): number {
    return timesPower(value, this.problem.valueExponent);
  }
}
