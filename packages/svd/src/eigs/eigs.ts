// The driver of eigs: it checks the call, runs one or two attempts, tests them, and reports.
import { Arena, asOperator, complex, entriesOf, KrylovError, resolveOptions } from "@krylov/core";
import type { Complex, Ending, LinearOperator, MatrixLike, SpectralAttempt } from "@krylov/core";
import {
  checkCount,
  combineEntries,
  defaultStepLimit,
  describeSpectral,
  diagonalEntries,
  findAsymmetry,
  fixSign,
  hasAdjoint,
  inspect,
  Monitor,
  ROUNDING_ALLOWANCE,
  runAsync,
  runToEnd,
  untilStopped,
  VALUE_TOLERANCE,
} from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { attempt, Subject } from "./attempt.js";
import type { Outcome, Pair, Request } from "./attempt.js";
import { balance } from "./balance.js";
import { throughEigsh } from "./hermitian.js";
import { eigsOptions, splitShift } from "./options.js";
import type { EigsOptions, EigsResult } from "./options.js";

/** An outcome after the test. It passes while `excess` is at most 1. */
interface Verdict extends Outcome {
  readonly excess: number;
  readonly relativeResidual: number;
}

const INACCURATE: Ending = {
  status: "stagnation",
  message:
    "Not every value is right relative to itself: see errorBounds. The eigenvalues may be too sensitive for this rtol; a shift near them can help.",
};

const ratio = (size: number, limit: number): number => (size <= 0 ? 0 : size / limit || Infinity);

function judge(outcome: Outcome, { count, rtol, atol }: Request): Verdict {
  const { pairs, norm } = outcome;
  let [residual, excess] = pairs.length < count ? [Infinity, Infinity] : [0, 0];
  for (const pair of pairs) {
    const allowed = Math.max(
      VALUE_TOLERANCE * rtol * complex.abs(pair.value),
      atol,
      ROUNDING_ALLOWANCE * pair.rounding,
    );
    residual = Math.max(residual, pair.residual);
    excess = Math.max(
      excess,
      ratio(pair.residual, Math.max(rtol * norm, atol)),
      ratio(pair.errorBound, allowed),
    );
  }
  const isFinite = pairs.every(({ value, residual }) =>
    Number.isFinite(complex.abs(value) + residual),
  );
  if (!isFinite)
    return {
      pairs: [],
      norm: 0,
      ending: { status: "non-finite" },
      excess: Infinity,
      relativeResidual: Infinity,
    };
  const ending = outcome.ending ?? (excess <= 1 ? undefined : INACCURATE);
  return { ...outcome, ending, excess, relativeResidual: ratio(residual, norm) };
}

/** A shift within rounding of one eigenvalue would drown the others, so it steps a little aside. */
function besideNearest(shift: Complex, pairs: readonly Pair[]): Complex {
  const distances = pairs.map(({ value }) => complex.abs(complex.sub(value, shift)));
  const step = 1e-2 * Math.max(...distances, 0);
  return Math.min(...distances) < step / 4 ? complex.add(shift, step) : shift;
}

/** The second attempt: on the balanced matrix, if that is another, and to the level of rounding. */
function* attemptCarefully(
  subject: Subject,
  request: Request,
  first: Outcome,
  subjects: Subject[],
): Work<Outcome> {
  const near = request.shift && besideNearest(request.shift, first.pairs);
  const entries = subject.source.toCsr?.();
  const balanced = entries && balance(entries);
  if (!balanced) return yield* attempt(subject, request, true, near);
  const { arena } = subject.space;
  const other = new Subject(arena, inspect(arena, balanced.entries));
  subjects.push(other);
  const outcome = yield* attempt(other, request, true, near);
  const pairs = outcome.pairs.map((pair) => {
    pair.vector.forEach((part, k) => (pair.vector[k] = part * balanced.scales[k >> 1]));
    return { ...pair, residual: subject.residual(pair.value, pair.vector) };
  });
  return { ...outcome, pairs, norm: first.norm };
}

/** A checked matrix. A complex shift makes it complex. */
function prepare(arena: Arena, A: LinearOperator, shift?: Complex): LinearOperator {
  const stored = shift ? entriesOf(A, "eigs with a shift") : A.attach ? undefined : A.toCsr?.();
  const entries = stored && inspect(arena, stored);
  if (!entries || !shift?.im || entries.field === "complex") return entries ?? A;
  return inspect(
    arena,
    combineEntries(0, diagonalEntries(new Float64Array(A.rows), "complex"), 1, entries),
  );
}

function* run(matrix: MatrixLike, k: number, given?: EigsOptions): Work<EigsResult> {
  const { options, shift } = splitShift(given);
  const settings = resolveOptions("eigs", eigsOptions(), options) as Required<EigsOptions>;
  const source = asOperator(matrix);
  checkCount("eigs", source, k, true);
  if (shift && settings.which === "largest") {
    const message = 'shift asks for the values nearest to it, so which cannot be "largest".';
    throw new KrylovError("invalid-option", message, { option: "which" });
  }
  const arena = new Arena();
  try {
    const A = prepare(arena, source, shift);
    const entries = A.distribution ? undefined : A.toCsr?.();
    if (entries ? !findAsymmetry(entries, 4 * Number.EPSILON) : A.hermitian)
      return yield* throughEigsh(source, k, settings);

    const monitor = new Monitor(settings, defaultStepLimit(A.rows));
    const request: Request = { ...settings, count: k, shift, monitor };
    const subject = new Subject(arena, A);
    const subjects = [subject];
    const attempts: SpectralAttempt[] = [];
    function* tested(reason: string, work: Work<Outcome>): Work<Verdict> {
      const before = monitor.iterations;
      const stopped: Outcome = { pairs: [], norm: 0, ending: { status: "stopped" } };
      const verdict = judge((yield* untilStopped(work, monitor)) ?? stopped, request);
      const { ending, relativeResidual } = verdict;
      const [status, iterations] = [
        ending?.status ?? "converged",
        monitor.iterations - before,
      ] as const;
      attempts.push({
        method: "krylovSchur",
        preconditioner: shift ? "lu" : "none",
        reason,
        status,
        iterations,
        relativeResidual,
      });
      return verdict;
    }

    let verdict = yield* tested(
      "A is not known to be Hermitian.",
      attempt(subject, request, false, shift),
    );
    if (verdict.ending === INACCURATE) {
      const reason =
        "The last answer failed the test, so A is balanced and the search goes on to rounding.";
      const second = yield* tested(reason, attemptCarefully(subject, request, verdict, subjects));
      verdict = second.excess < verdict.excess ? second : { ...verdict, ending: second.ending };
    }

    const { pairs, ending } = verdict;
    const field = (pick: (pair: Pair) => number): Float64Array =>
      Float64Array.from({ length: k }, (_, j) => (j < pairs.length ? pick(pairs[j]) : Infinity));
    const values = new Float64Array(2 * k);
    const vectors = DenseMatrix.zeros(A.rows, settings.vectors ? k : 0, "complex");
    pairs.forEach(({ value, vector }, j) => {
      values.set([value.re, value.im + 0], 2 * j);
      fixSign(subject.space, vector);
      if (settings.vectors) vectors.values.set(vector, j * vector.length);
    });
    const note = hasAdjoint(A)
      ? ""
      : " Without applyAdjoint, errorBounds may be too low for a matrix that is far from normal.";
    return {
      values,
      vectors,
      residuals: field(({ residual }) => residual),
      errorBounds: field(({ errorBound }) => errorBound),
      converged: !ending,
      status: ending?.status ?? "converged",
      message:
        describeSpectral(
          "krylovSchur",
          monitor.iterations,
          verdict.relativeResidual,
          ending,
          false,
        ) + note,
      iterations: monitor.iterations,
      products: subjects.reduce((sum, { prepared }) => sum + prepared.A.tally.count, 0),
      normEstimate: verdict.norm,
      method: "krylovSchur",
      attempts,
      ...(monitor.history && { history: monitor.history }),
    };
  } finally {
    arena.dispose();
  }
}

/**
 * k eigenvalues of any square matrix, with their vectors, by the Krylov-Schur method. By default they
 * are the largest in size. Values and vectors are complex, even for a real matrix.
 *
 * @example
 * const { values, vectors, errorBounds } = eigs(A, 4); // values[0] + i·values[1] is the first
 */
export function eigs(A: MatrixLike, k: number, options?: EigsOptions): EigsResult {
  return runToEnd(run(A, k, options));
}

/** {@link eigs} that gives the event loop its turn. An aborted `signal` ends it as `"stopped"`. */
export function eigsAsync(A: MatrixLike, k: number, options?: EigsOptions): Promise<EigsResult> {
  return runAsync(run(A, k, options), options?.signal);
}
