import { Arena, KrylovError } from "@krylov/kernels";
import { Monitor } from "../driver/monitor.js";
import type { Work } from "../driver/run.js";
import { exponentOf, scaleByPower, timesPower } from "../driver/scaling.js";
import { checkLength, checkVector, isArrayLike } from "../operator/checks.js";
import { shiftEntries } from "../operator/csr.js";
import { entriesOf } from "../operator/input.js";
import type { CsrData } from "../operator/types.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import { drive } from "./drive.js";
import { ErrorWatch, leastMetricNorm } from "./error-watch.js";
import type { Goal, Point } from "./goal.js";
import type { Job, Outcome, Pace } from "./job.js";
import { DEFAULT_RTOL } from "./options.js";
import type { Settings } from "./options.js";
import type { PreparedMethod } from "./prepared-method.js";
import type { ErrorEstimate } from "./result.js";
import { squareGoal } from "./square-goal.js";
import type { ErrorNorm } from "./step.js";
import type { SystemData } from "./system-data.js";

/** The powers of two by which the caller's quantities exceed the driver's. */
export interface Exponents {
  readonly rhs: number;
  readonly matrix: number;
  readonly solution: number;
}

/** How one method's run departs from the caller's options. */
export interface Course {
  /** The method's own options with their defaults, and shared ones that it changes. */
  readonly options?: object;
  /** The start in the driver's units, in place of the caller's. */
  readonly from?: Vector;
  readonly pace?: Pace;
  /** A⁻¹b in the caller's units, if complete factors have been applied to several b at once. */
  readonly guess?: Vector;
}

/** How one method's run went. */
export interface Trial extends Outcome {
  readonly prepared: PreparedMethod;
  readonly job: Job;
  readonly settings: Settings;
  /** The residual norm of its start. */
  readonly startNorm: number;
  readonly details: Record<string, unknown>;
  /** The error in the caller's units, if it was estimated after the run. */
  readonly errorEstimate?: ErrorEstimate;
}

/** Rounding delays convergence far beyond the n steps of exact arithmetic. */
const defaultLimit = (n: number): number => Math.max(10_000, 20 * n);

/** A copy of a caller's vector in the space, once it is checked. A real one does for a complex one. */
function readVector(space: VectorSpace, given: ArrayLike<number>, name: string): Vector {
  const { count } = space.share;
  return space.communicator.agree(() => {
    if (space.width === 2 && isArrayLike(given) && given.length === count) {
      checkVector(given, name, count);
      const v = space.create();
      for (let i = 0; i < count; i++) v[2 * i] = given[i];
      return v;
    }
    // The entries of a Float64Array are checked on the kernels.
    if (given instanceof Float64Array) checkLength(given, name, count, space.field);
    else checkVector(given, name, count, space.field);
    return space.from(given);
  });
}

/**
 * One right-hand side in the driver's units, where ‖b‖ is near 1. One method after another may work on
 * it, and the caller sees a single run. The owner must dispose of it.
 */
export class Solve {
  readonly system: SystemData;
  readonly settings: Settings;
  /** Spaces whose vectors last as long as the solve. */
  readonly domain: VectorSpace;
  readonly range: VectorSpace;
  readonly b: Vector;
  readonly bNorm: number;
  readonly exponents: Exponents;
  readonly monitor: Monitor;
  private readonly x0?: Vector;
  private readonly arena: Arena;

  constructor(system: SystemData, rhs: ArrayLike<number>, settings: Settings) {
    const arena = (this.arena = new Arena(system.A.domain.arena.backend));
    const domain = (this.domain = system.A.domain.within(arena));
    const range = (this.range = system.A.range.within(arena));
    this.system = system;
    this.settings = settings;
    try {
      const b = (this.b = readVector(range, rhs, "b"));
      let largest = this.checkFinite(range, b, rhs, "b");
      const x0 = settings.x0 && readVector(domain, settings.x0, "x0");
      const startSize = x0 ? this.checkFinite(domain, x0, settings.x0 as Vector, "x0") : 0;
      this.checkOut(settings.out);
      if (system.rowFactors) {
        system.rowFactors.forEach((factor, i) => (b[i] *= factor));
        largest = range.largest(b);
      }
      const [exponent, matrix] = [exponentOf(largest), system.exponent];
      this.exponents = { rhs: exponent, matrix, solution: exponent - matrix };
      scaleByPower(range, b, -exponent);
      this.bNorm = range.norm(b);
      // For b = 0 the answer is x = 0, whatever the start.
      if (x0 && largest > 0 && startSize > 0)
        scaleByPower(domain, (this.x0 = x0), matrix - exponent);
      this.monitor = new Monitor(settings, Infinity, domain.communicator);
    } catch (error) {
      arena.dispose();
      throw error;
    }
  }

  /** Runs a method until it converges or ends. */
  *drive(prepared: PreparedMethod, course: Course = {}): Work<Trial> {
    const { monitor, domain } = this;
    const { options } = course;
    const { preconditioner } = prepared;
    const isSame = !options && preconditioner === this.settings.preconditioner;
    const settings: Settings = isSame
      ? this.settings
      : { ...this.settings, preconditioner, ...options };
    const details: Record<string, unknown> = {};
    const job = this.jobOf(prepared, settings, course, details);
    const given = this.startOf(prepared, settings, job.goal, course.from ?? this.x0);
    const start = given ?? job.goal.measure(domain.create(), true);
    const startNorm = start.residualNorm;
    if (monitor.history?.length === 0) monitor.history.push(job.reportNorm(startNorm));
    const { point, ending, byEstimate, byNoise } = yield* drive(job, start, !given);
    return { point, ending, byEstimate, byNoise, prepared, job, settings, startNorm, details };
  }

  /** x in the caller's units. */
  toArray(x: Vector, out?: Float64Array): Float64Array {
    const { domain, exponents } = this;
    const scaled = exponents.solution === 0 ? x : domain.from(x);
    scaleByPower(domain, scaled, exponents.solution);
    out?.set(scaled);
    const array = out ?? domain.toArray(scaled);
    if (scaled !== x) domain.release(scaled);
    return array;
  }

  dispose(): void {
    this.arena.dispose();
  }

  /** Returns the largest magnitude in the copy v of the caller's vector. */
  private checkFinite(
    space: VectorSpace,
    v: Vector,
    given: ArrayLike<number>,
    name: string,
  ): number {
    const largest = space.largest(v);
    if (!Number.isFinite(largest))
      space.communicator.agree(() => checkVector(given, name, given.length));
    return largest;
  }

  private checkOut(out: unknown): void {
    const { communicator, share, field } = this.domain;
    communicator.agree(() => {
      if (out === undefined) return;
      checkLength(out, "out", share.count, field);
      if (Object.prototype.toString.call(out) === "[object Float64Array]") return;
      throw new KrylovError("invalid-option", "out must be a Float64Array.", { option: "out" });
    });
  }

  /** A start with its residual, unless it is zero or of no use. */
  private startOf(
    { method, traits }: PreparedMethod,
    settings: Settings,
    goal: Goal,
    from?: Vector,
  ): Point | undefined {
    if (!from) return undefined;
    const { domain } = this;
    const { adjustStart, damping } = method.definition;
    const x = domain.from(from);
    adjustStart?.(domain, x, settings);
    if ((adjustStart || from !== this.x0) && domain.largest(x) === 0) return undefined;
    const point = goal.measure(x, false);
    // A least-norm method meets `damp` only from zero: a start either passes as it is, or is dropped.
    // So do factors, which could not take a part in the null space of A off it.
    if (settings.damp && (damping === "least-norm" || traits?.normal) && point.distance > 1)
      return undefined;
    return Number.isFinite(point.residualNorm) ? point : undefined;
  }

  private goalOf({ method, M, traits = {}, planning }: PreparedMethod, settings: Settings): Goal {
    const { system, domain, range, b, bNorm, exponents } = this;
    // A method that ends exactly cannot confirm its last error estimates, so a residual at rounding level passes too.
    const rtol =
      settings.rtol ?? (settings.errorTolerance === undefined ? DEFAULT_RTOL : 4 * Number.EPSILON);
    const atol = timesPower(Math.max(settings.atol ?? 0, settings.noiseNorm ?? 0), -exponents.rhs);
    const target = Math.max(rtol * bNorm, atol);
    const data = {
      A: system.A,
      domain,
      range,
      b,
      bNorm,
      target,
      rtol,
      atol,
      system,
      settings,
      M,
      traits,
      planning,
    };
    return method.fitting ? method.fitting.goal(data, method) : squareGoal(data);
  }

  private jobOf(
    prepared: PreparedMethod,
    settings: Settings,
    { pace, guess }: Course,
    details: Record<string, unknown>,
  ): Job {
    const { system, domain, range, monitor, exponents } = this;
    const { method, M, planning } = prepared;
    const { source, shift } = system;
    const { errorNorm: norm } = method.definition;
    const wantsError = settings.errorEstimate === true || settings.errorTolerance !== undefined;
    const matrix = 2 ** exponents.matrix;
    const steps =
      settings.maxIterations ?? defaultLimit(Math.min(domain.dimension, range.dimension));
    const limit = Math.min(monitor.limit, monitor.iterations + steps);
    const entries = (): CsrData => {
      const given = system.entries ?? entriesOf(source, method.name);
      return shift === 0 && matrix === 1 ? given : shiftEntries(given, shift, 1 / matrix);
    };
    const stacked = (): CsrData =>
      method.fitting?.stackedEntries(entries(), (settings.damp ?? 0) / matrix) ?? entries();
    const goal = this.goalOf(prepared, settings);
    const sizeOf = (point: Point, own?: ErrorNorm): number =>
      own && M
        ? leastMetricNorm(system.A, M, domain, point.x)
        : goal.solutionNorm(point, norm as ErrorNorm);
    return {
      goal,
      domain,
      monitor,
      limit,
      pace,
      hasOwnGoal: method.definition.hasOwnGoal?.(settings),
      canRestart: !(settings.damp && method.definition.damping === "least-norm"),
      fits:
        method.kind === "least-squares" && (!method.requires.consistent || Boolean(settings.damp)),
      errors:
        wantsError && norm
          ? { watch: new ErrorWatch(settings.errorTolerance, sizeOf), norm }
          : undefined,
      refine: planning?.refinement(
        prepared,
        wantsError ? undefined : goal.invert,
        guess,
        exponents.solution,
      ),
      begin: (context, exponent) =>
        method.definition.iterate(
          Object.assign(context, {
            M: context.M ?? M,
            matrixNorm: Math.max(system.norm, Math.abs(shift) / matrix),
            stepsLeft: limit - monitor.iterations,
            wantsError,
            units: { matrix, rhs: timesPower(1, exponents.rhs + exponent) },
            entries: context.A === system.A ? entries : stacked,
            details,
          }),
          settings,
        ),
      representable(x) {
        if (Math.abs(exponents.solution) < 500) return;
        scaleByPower(domain, x, exponents.solution);
        scaleByPower(domain, x, -exponents.solution);
      },
      reportNorm: (value) => timesPower(value, exponents.rhs),
      reportVector: (x) => this.toArray(x),
    };
  }
}
