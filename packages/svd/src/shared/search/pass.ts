import type { Ending, RitzPair, SpectralIteration, SpectralStep } from "@krylov/core";
import type { StoredProcess } from "@krylov/processes/internal";
import { enoughEvidence, lastPivot } from "./evidence.js";
import { guardConditioning, restart } from "./restart.js";
import { review, stepsOf, usesGaps, valuesAt, withVectors } from "./ritz.js";
import type { Review, Ritz } from "./ritz.js";
import { ends, thresholdsAround } from "./selection.js";
import { target } from "./task.js";
import type { Task } from "./task.js";

/** What the passes of a search have done. */
export interface Tally {
  restarts: number;
  /** The restart from which B was too ill-conditioned for harmonic Ritz vectors. */
  switchedToRitzAt?: number;
}

/** How a pass ended. */
export interface PassResult extends Review {
  readonly ending?: Ending;
}

/** What a caller who watches is shown. Values cost O(steps) each, so they are found only on request. */
export function progress(
  task: Task,
  residual: number,
  look: () => Review,
): ReturnType<SpectralStep> {
  return {
    residual,
    get values() {
      const { kept, wanted, norm } = look();
      return Float64Array.from(
        [...kept, ...wanted],
        (pair) => (task.present?.(pair, norm) ?? pair).value,
      );
    },
  };
}

/** The largest residual among these pairs, as the caller would see it. */
export function largestResidual(task: Task, pairs: readonly RitzPair[], norm: number): number {
  return pairs.reduce(
    (most, pair) => Math.max(most, (task.present?.(pair, norm) ?? pair).residual),
    0,
  );
}

/** The steps that a pair will surely need: a step seldom gains a digit, and less in a long run. */
function stepsToWait(task: Task, process: StoredProcess, ritz: Ritz, norm: number): number {
  const digits = Math.log10(ritz.residual / target(task, norm, ritz.value));
  if (!(digits > 0)) return 0;
  return Math.max(1, Math.floor(Math.min(digits, 8) * (1 + stepsOf(process) / 200)));
}

/** The place of a wanted value that is furthest from its end of the spectrum. */
function innermost({ which, count }: Task): number {
  const [bottom, top] = ends(which, count);
  return top > 0 ? -top : bottom - 1;
}

/**
 * Runs a process that is deflated by the `locked` pairs until its wanted Ritz values have converged.
 * If the locked ones are a full set and it finds none to displace them, it runs until there is
 * enough evidence that none exists.
 */
export function* runPass(
  task: Task,
  process: StoredProcess,
  locked: readonly RitzPair[],
  norm: number,
  tally: Tally,
): SpectralIteration<PassResult> {
  const { count, restarting } = task;
  const values = locked.map(({ value }) => value);
  const thresholds = locked.length === count ? thresholdsAround(task, values, norm) : [];
  const evidence = thresholds.map(() => 0);
  const enough = enoughEvidence(task.sides[0].space.dimension);
  const advance = (): boolean => {
    const coupling = process.advance();
    thresholds.forEach(({ at }, i) => {
      if (evidence[i] < Infinity)
        evidence[i] += Math.log(Math.abs(lastPivot(process, at)) / coupling);
    });
    return Number.isFinite(coupling);
  };
  const look = (): Review => review(task, process, locked, norm);
  const failure: PassResult = {
    kept: locked,
    wanted: [],
    open: [],
    norm,
    ending: { status: "non-finite" },
  };

  // Otherwise a Ritz value can drop out of the wanted ones, so none may be followed for long.
  const isSettled = locked.length === 0 && task.which !== "magnitude";
  let restarts = 0;
  // Dominant values converge within a few steps.
  let wait = Math.max(1, Math.min(count - locked.length, task.reach ? 5 : Infinity));
  // Between full reviews only the pair that is furthest from convergence is followed.
  let slowest = isSettled ? innermost(task) : undefined;
  let reviewed = 0;
  let hasFound = false;
  // The residual that was last computed, which is what a watcher sees until the next one is.
  let shown: number | undefined;
  const residualOf = (state: Review): number =>
    largestResidual(task, [...state.kept, ...state.wanted], state.norm);
  const show: SpectralStep = () => progress(task, (shown ??= residualOf(look())), look);
  for (;;) {
    do if (!advance()) return failure;
    while (process.order % process.period !== 0);
    if (yield show) return { ...look(), ending: { status: "stopped" } };

    const steps = stepsOf(process);
    const isFull = steps >= restarting.capacity(restarts);
    const isAbsent = !hasFound && thresholds.length > 0 && evidence.every((sum) => sum >= enough);
    if (!(isFull || isAbsent || process.exhausted)) {
      if (--wait > 0) continue;
      const canFollow = !usesGaps(task) && (isSettled ? steps >= count : steps < 1.5 * reviewed);
      if (slowest !== undefined && canFollow && (reviewed > 0 || !task.reach)) {
        const [followed, ...extremes] = valuesAt(process, [
          slowest,
          -1,
          ...(task.nonnegative ? [] : [0]),
        ]);
        norm = Math.max(norm, ...extremes.map(({ value }) => Math.abs(value)));
        const [ritz] = withVectors(process, [followed]);
        shown = largestResidual(task, [ritz], norm);
        wait = stepsToWait(task, process, ritz, norm);
        if (wait > 0) continue;
      }
    }

    const state = look();
    const { wanted, open } = state;
    norm = state.norm;
    hasFound = wanted.length > 0;
    shown = residualOf(state);
    const isComplete = state.isCut || state.kept.length + wanted.length === count;
    if (process.exhausted || (hasFound ? isComplete && open.length === 0 : isAbsent)) return state;
    wait = open.length > 0 ? stepsToWait(task, process, open[0], norm) : Math.max(4, steps >> 1);
    slowest = open.at(0)?.place;
    reviewed = steps;
    if (!isFull) continue;

    if (guardConditioning(process) && restarting.harmonic)
      tally.switchedToRitzAt ??= tally.restarts;
    const isHarmonic = restarting.harmonic && tally.switchedToRitzAt === undefined;
    if (isHarmonic && !advance()) return failure;
    restart(task, process, restarting.keep(steps, wanted.length - open.length, restarts));
    restarts++;
    tally.restarts++;
  }
}
