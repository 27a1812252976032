import { Arena, KrylovError } from "@krylov/kernels";
import { agreeOnOptions } from "../driver/agreement.js";
import { findFault, hasFailed } from "../driver/faults.js";
import { Monitor } from "../driver/monitor.js";
import type { Run } from "../driver/run.js";
import { timesPower } from "../driver/scaling.js";
import type { Ending } from "../linear/method.js";
import { asOperator } from "../operator/input.js";
import type { LinearOperator, MatrixLike } from "../operator/types.js";
import { resolveOptions } from "../plugin/options.js";
import type { OptionSpecs } from "../plugin/options.js";
import { alone } from "../space/communicator.js";
import { certify } from "./certify.js";
import type { Subject } from "./certify.js";
import type {
  RitzPair,
  SpectralContext,
  SpectralIteration,
  SpectralMethod,
  SpectralOutcome,
} from "./method.js";
import { eigenOptions, svdOptions } from "./options.js";
import type { EigenOptions, SpectralOptions, Which } from "./options.js";
import { prepareSpectral } from "./prepare.js";
import { reportVectors } from "./report.js";
import { describe } from "./result.js";
import type { EigenResult, SvdResult } from "./result.js";
import { resumeFrom } from "./resume.js";

type Settings = SpectralOptions &
  Required<Pick<EigenOptions, "rtol" | "atol" | "vectors" | "verify" | "seed" | "which">> & {
    resume?: SvdResult & EigenResult;
  } & Record<string, unknown>;

/** Restarted methods can need many times n steps for the smallest values. */
const defaultLimit = (n: number): number => Math.max(100_000, 20 * n);

function settingsOf(
  method: SpectralMethod,
  A: LinearOperator,
  k: number,
  given?: object,
): Settings {
  const { name, kind, definition } = method;
  const specs = { ...(kind === "svd" ? svdOptions : eigenOptions), ...method.options };
  const settings = resolveOptions(name, specs as OptionSpecs<Settings>, given);
  const shape = `${A.rows}×${A.cols}`;
  if (kind === "eigen" && A.rows !== A.cols) {
    const message = `${name} needs a square matrix, and A is ${shape}. Use svds.`;
    throw new KrylovError("size-mismatch", message, { argument: "A" });
  }
  const most = Math.min(A.rows, A.cols);
  if (!Number.isInteger(k) || k < 1 || k > most) {
    const shown = typeof k === "number" || k === undefined ? k : `this ${typeof k}`;
    const message = `k must be a whole number from 1 to ${most} for a ${shape} matrix, not ${shown}.`;
    throw new KrylovError("invalid-argument", message, { argument: "k" });
  }
  if (definition.selections?.includes(settings.which as Which) === false) {
    const message = `${name} cannot find the values for which: "${settings.which}".`;
    throw new KrylovError("unsupported", message, { option: "which" });
  }
  return settings;
}

/** Steps a method until it returns, and tells it when it must. */
function* follow(
  search: SpectralIteration,
  monitor: Monitor,
  watched: boolean,
  toCaller: (value: number) => number,
  order: (values: Float64Array) => Float64Array,
): Run<SpectralOutcome> {
  let status = monitor.interruption();
  if (status) return { pairs: [], norm: 0, ending: { status } };
  let next = search.next(false);
  while (!next.done) {
    const estimate = watched ? next.value() : { values: new Float64Array(), residual: NaN };
    yield monitor.step(toCaller(estimate.residual), () => order(estimate.values.map(toCaller)));
    status = monitor.interruption();
    next = search.next(status !== undefined);
  }
  const outcome = next.value;
  if (!status || outcome.ending?.status !== "stopped") return outcome;
  return { ...outcome, ending: { ...outcome.ending, status } };
}

/** A method's answer after the driver's test. */
interface Verdict extends SpectralOutcome {
  readonly worst: number;
}

function judge(subject: Subject, context: SpectralContext, outcome: SpectralOutcome): Verdict {
  const { count, vectors, tolerance } = context;
  const missing: RitzPair = { value: 0, residual: Infinity };
  const measured = vectors
    ? certify(subject, outcome.pairs, count)
    : Array.from({ length: count }, (_, j) => outcome.pairs.at(j) ?? missing);
  const isFinite = ({ value, residual }: RitzPair): boolean =>
    Number.isFinite(value) && !Number.isNaN(residual);
  const pairs = measured.map((pair) => (isFinite(pair) ? pair : { ...pair, ...missing }));
  const worst = pairs.reduce((most, { residual }) => Math.max(most, residual), 0);
  const norm = pairs.reduce(
    (most, { value }) => Math.max(most, Math.abs(value)),
    outcome.norm || 0,
  );
  let ending: Ending | undefined = outcome.ending;
  if (!measured.every(isFinite)) ending = { status: "non-finite" };
  else if (!(worst <= tolerance(norm))) ending ??= { status: "stagnation", curable: true };
  return { ...outcome, pairs, norm, worst, ending };
}

/** One computation of singular values or eigenvalues, as a run that pauses after each step. */
export function* runSpectral(
  method: SpectralMethod,
  matrix: MatrixLike,
  k: number,
  options?: object,
): Run<SvdResult | EigenResult> {
  const { kind, definition } = method;
  const source = asOperator(matrix);
  const communicator = source.distribution?.communicator ?? alone;
  const settings = agreeOnOptions(communicator, () => ({
    k,
    ...settingsOf(method, source, k, options),
  }));
  const arena = new Arena();
  try {
    const { A, normal, exponent } = prepareSpectral(arena, source, method);
    const wide = source.rows < source.cols;
    const subject: Subject = { kind, A, space: A.domain, range: A.range };
    const { rtol, atol, which, vectors, verify, seed, resume } = settings;
    const tolerance = (norm: number): number => Math.max(rtol * norm, timesPower(atol, -exponent));
    const monitor = new Monitor(settings, defaultLimit(A.domain.dimension), communicator);

    const toCaller = (value: number): number => timesPower(value, exponent);
    const watched = communicator.max(Number(settings.history || !!settings.onIteration)) > 0;
    const order = (values: Float64Array): Float64Array =>
      kind === "svd" ? values.sort().reverse() : values.sort();
    const details = {};
    const shared = {
      ...subject,
      normal,
      count: k,
      which,
      vectors,
      verify,
      seed,
      rtol,
      tolerance,
      details,
    };
    function* attempt(extra: Pick<SpectralContext, "known" | "start" | "careful">): Run<Verdict> {
      const context = { ...shared, ...extra };
      const search = definition.iterate(context, settings);
      const outcome = yield* follow(search, monitor, watched, toCaller, order);
      return judge(subject, context, outcome);
    }

    const [right, left] = wide ? [resume?.u, resume?.v] : [resume?.v, resume?.u];
    const earlier = resume && { ...resume, left, right: kind === "svd" ? right : resume.vectors };
    const head = earlier ? resumeFrom(subject, earlier, exponent, tolerance) : { known: [] };
    let verdict = yield* attempt({ ...head, careful: false });
    if (verdict.ending?.curable) {
      const second = yield* attempt({ known: [], careful: true });
      if (!second.ending || second.worst < verdict.worst) verdict = second;
    }

    const sign = kind === "svd" ? -1 : 1;
    const pairs = [...verdict.pairs].sort((a, b) => sign * (a.value - b.value));
    const values = Float64Array.from(pairs, ({ value }) => toCaller(value));
    const ending: Ending | undefined = values.every(Number.isFinite)
      ? verdict.ending
      : { status: "non-finite" };
    const name = verdict.method ?? method.name;
    const relative = verdict.worst && verdict.worst / verdict.norm;
    const isSuspect = !source.toCsr && hasFailed(ending?.status, settings.maxIterations);
    const fault = isSuspect && findFault(A, { symmetric: kind === "eigen", adjoint: true });
    const cause = fault ? ` The likely cause: ${fault}` : "";
    return {
      values,
      ...reportVectors(subject, vectors ? pairs : [], wide, definition.matrix),
      residuals: Float64Array.from(pairs, ({ residual }) => toCaller(residual)),
      converged: !ending,
      status: ending?.status ?? "converged",
      message: describe(name, monitor.iterations, relative, ending, !vectors) + cause,
      iterations: monitor.iterations,
      products: A.tally.count,
      normEstimate: toCaller(verdict.norm),
      method: name,
      ...(monitor.history && { history: monitor.history }),
      ...(Object.keys(details).length > 0 && { details }),
    };
  } finally {
    arena.dispose();
  }
}
