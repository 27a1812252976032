// The plans for a fit whose entries are known. Times are predictions, in nanoseconds.
import { attachOperator, kernelOperator } from "@krylov/core";
import type { Arena, LinearOperator, VectorSpace, Work } from "@krylov/core";
import type { FitSizes, Settings, Traits } from "@krylov/core/internal";
import { alone, awaited, runToEnd } from "@krylov/core/internal";
import { diagonalOperator } from "@krylov/operators";
import { between } from "../plan.js";
import type { Candidate, Plans, Task } from "../plan.js";
import { choleskyInverse } from "./cholesky.js";
import { Fit, NOT_SHORTEST } from "./fit.js";
import type { Inverse } from "./fit.js";
import { qrInverse } from "./qr.js";
import { trial } from "./trial.js";
import type { Finding } from "./trial.js";

/** QR is the most accurate, and goes first if it takes no longer than this. */
const INSTANT = 1e6;
/** A factorization that takes no longer than this is not worth a trial. */
const QUICK = 2e7;
/** Neither is a dense one that costs no more than so many steps. */
const DENSE_STEPS = 100;
/** What a factorization may take if the alternative may be wrong or has failed. */
const PATIENT = 3e10;
/** The steps that a trial may take however few the caller allows. */
const TRIAL_STEPS = 2000;

export class EntryPlans {
  private readonly task: Task;
  private readonly fit: Fit;
  /** A is wide, so that AAᴴ is the smaller normal matrix, and craig can use it. */
  private readonly ofRows: boolean;
  /** A distributed matrix is not factored. Only that choice reads the times, which differ among processes. */
  private readonly isDistributed: boolean;
  private hasFactored = false;
  private finding?: Finding;

  constructor(task: Task, sizes: FitSizes) {
    const { A, system, options } = task;
    this.task = task;
    this.isDistributed = A.distribution !== undefined;
    this.fit = new Fit(system, sizes, options.damp ?? 0);
    this.ofRows = A.rows < A.cols && !wantsError(options);
  }

  /** A factorization, or else a scaling. Without either, plain lsqr is the best plan. */
  *first(): Plans<void> {
    const { fit, ofRows, task } = this;
    const { maxIterations } = task.options;
    const quick = Math.max(QUICK, fit.isDense ? DENSE_STEPS * task.solves * fit.stepTime : 0);
    if (this.hasQr(INSTANT)) return yield* this.factored(INSTANT);
    if (yield* between(this.canFactor(quick))) return yield* this.factored(quick);

    let allowed = quick;
    const canFactor = (time: number): Work<boolean> =>
      this.canFactor((allowed = task.solves * time));
    const limit = maxIterations === undefined ? undefined : Math.max(maxIterations, TRIAL_STEPS);
    const work = trial(fit, ofRows, limit, canFactor);
    // One process alone could abandon the work at a pause.
    const finding = (this.finding = this.isDistributed ? runToEnd(work) : yield* between(work));
    // Columns that the trial took for dependent may be only nearly so, which a factorization can tell.
    const isDoubtful = finding.kind === "dependent" && !ofRows;
    if (finding.kind === "factor" || (isDoubtful && (yield* between(canFactor(3 * finding.time)))))
      return yield* this.factored(allowed);
    if (finding.kind === "even" || (ofRows && finding.kind !== "independent")) return;

    const { damp, system } = fit;
    const { lengths } = finding;
    const { domain } = system.A;
    const filled =
      domain.total(lengths.reduce((count, length) => count + Number(length > 0), 0)) / domain.width;
    const rank = finding.kind === "independent" && damp === 0 ? filled : undefined;
    const reason = {
      independent: `a trial showed the ${ofRows ? "rows" : "columns"} of A independent`,
      dependent: "some columns of A are dependent, and are scaled alike",
      undecided: "the columns of A differ in length, and a trial did not show them dependent",
    }[finding.kind];
    // Scaling rows changes which fit is best, but not the solutions of a system that has some.
    if (!ofRows || filled === task.A.rows) yield this.scaled(lengths, ofRows, reason, { rank });
  }

  /** What is left when plain lsqr has failed too. */
  *last(): Plans<void> {
    const { fit, finding } = this;
    if (!this.hasFactored) yield* this.factored(PATIENT);
    if (!this.ofRows && (finding?.kind === "independent" || finding?.kind === "undecided")) return;
    const { width, length } = fit.system.A.domain;
    const undamped = fit.sizes.lengths;
    const lengths = new Float64Array(length).map((_, k) =>
      Math.hypot(undamped[k >> (width - 1)], fit.damp),
    );
    yield this.scaled(lengths, false, "the short columns of A were not fitted", {
      caveat: NOT_SHORTEST,
    });
  }

  private hasQr(time: number): boolean {
    return !this.isDistributed && this.fit.qrTime <= time && this.fit.qrBytes <= this.task.budget;
  }

  private *canFactor(time: number, ofRows: boolean = this.ofRows): Work<boolean> {
    if (this.isDistributed) return false;
    return yield* this.fit.normalMatrix(ofRows).fitsWithin(time, this.task.budget);
  }

  /** The factorizations from the cheapest to the most accurate, given so much time for the first. */
  private *factored(time: number): Plans<void> {
    const { fit, ofRows, task } = this;
    const { damp } = task.options;
    const hasQr = this.hasQr(Math.max(PATIENT, 20 * time));
    this.hasFactored = true;
    const sides = this.hasQr(INSTANT)
      ? []
      : !ofRows
        ? [false]
        : fit.isDense || this.hasQr(10 * QUICK)
          ? [true]
          : [true, false];
    for (const side of sides) {
      if (!(yield* between(this.canFactor(side === ofRows ? time : 20 * time, side)))) continue;
      // Factors that fail for one value of damp may do for another, so each is a plan of its own.
      const reason = `${side ? "AAᴴ" : "AᴴA"}${damp ? ` + ${damp}²·I` : ""} is cheap to factor`;
      yield this.plan(side, "cholesky", reason, (arena) =>
        choleskyInverse(arena, fit, side, hasQr),
      );
    }
    const reason =
      sides.length > 0 ? "A is too ill-conditioned for its normal matrix" : "A is small";
    if (hasQr) yield this.plan(false, "qr", reason, (arena) => qrInverse(arena, fit));
  }

  private scaled(
    lengths: Float64Array,
    ofRows: boolean,
    reason: string,
    known: Omit<Inverse, "M">,
  ): Candidate {
    const space = this.task.system.A[ofRows ? "range" : "domain"];
    const entries = lengths.map((length, k) =>
      space.field === "complex" && k % 2 ? 0 : length && length ** -2,
    );
    return this.plan(ofRows, "columnScaling", reason, () => ({
      ...known,
      M: diagonalIn(space, entries),
    }));
  }

  /** A plan whose traits become known as its preconditioner is built. */
  private plan(
    ofRows: boolean,
    preconditioner: string,
    reason: string,
    invert: (arena: Arena) => Inverse | Work<Inverse>,
  ): Candidate {
    const { damp } = this.task.options;
    const traits: Traits = {};
    return {
      method: ofRows ? "craig" : "lsqr",
      preconditioner,
      reason,
      traits,
      suits: (options) =>
        options.damp === damp &&
        options.noiseNorm === undefined &&
        !(ofRows && wantsError(options)),
      *build(arena) {
        const { M, ...known } = yield* awaited(invert(arena));
        Object.assign(traits, known);
        return M;
      },
    };
  }
}

/** The real diagonal matrix of which this process holds these entries. */
function diagonalIn(space: VectorSpace, entries: Float64Array): LinearOperator {
  const { dimension, field, share, communicator } = space;
  const own = communicator.agree(() => diagonalOperator(entries, field));
  if (communicator === alone) return own;
  return kernelOperator({
    rows: dimension,
    cols: dimension,
    field,
    hermitian: true,
    distribution: { communicator, rows: share, cols: share },
    attach: (arena) => attachOperator(arena, own),
  });
}

/** lsqr estimates the error in A·x and craig that in x, and the meaning must not depend on the plan. */
function wantsError({ errorEstimate, errorTolerance }: Settings): boolean {
  return errorEstimate === true || errorTolerance !== undefined;
}
