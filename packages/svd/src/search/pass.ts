import type { Ending, RitzPair, SpectralIteration, SpectralStep } from "@krylov/core";
import type { StoredProcess } from "@krylov/processes/internal";
import { enoughEvidence, lastPivot } from "./evidence.js";
import { guardConditioning, restart } from "./restart.js";
import { review, stepsOf, usesGaps, valuesAt, withVectors } from "./ritz.js";
import type { Review, Ritz } from "./ritz.js";
import { ends, fencesAround } from "./selection.js";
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

/** What a caller who watches is shown. */
export function progress(task: Task, { kept, wanted, norm }: Review): ReturnType<SpectralStep> {
  const pairs = [...kept, ...wanted].map((pair) => task.present?.(pair, norm) ?? pair);
  return {
    values: Float64Array.from(pairs, ({ value }) => value),
    residual: pairs.reduce((most, { residual }) => Math.max(most, residual), 0),
  };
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
  const fences = locked.length === count ? fencesAround(task, values, norm) : [];
  const evidence = fences.map(() => 0);
  const enough = enoughEvidence(task.sides[0].space.dimension);
  const advance = (): boolean => {
    const coupling = process.advance();
    fences.forEach(({ at }, i) => {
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
  let wait = Math.max(1, count - locked.length);
  // Between full reviews only the pair that is furthest from convergence is followed.
  let laggard = isSettled ? innermost(task) : undefined;
  let reviewed = 0;
  let hasFound = false;
  for (;;) {
    do if (!advance()) return failure;
    while (process.order % process.period !== 0);
    if (yield () => progress(task, look())) return { ...look(), ending: { status: "stopped" } };

    const steps = stepsOf(process);
    const isFull = steps >= restarting.capacity(restarts);
    const isAbsent = !hasFound && fences.length > 0 && evidence.every((sum) => sum >= enough);
    if (!(isFull || isAbsent || process.exhausted)) {
      if (--wait > 0) continue;
      if (laggard !== undefined && !usesGaps(task) && (isSettled || steps < 1.5 * reviewed)) {
        const [followed, ...extremes] = valuesAt(process, [
          laggard,
          -1,
          ...(task.nonnegative ? [] : [0]),
        ]);
        norm = Math.max(norm, ...extremes.map(({ value }) => Math.abs(value)));
        wait = stepsToWait(task, process, withVectors(process, [followed])[0], norm);
        if (wait > 0) continue;
      }
    }

    const state = look();
    const { wanted, open } = state;
    norm = state.norm;
    hasFound = wanted.length > 0;
    const isComplete = state.kept.length + wanted.length === count;
    if (process.exhausted || (hasFound ? isComplete && open.length === 0 : isAbsent)) return state;
    wait = open.length > 0 ? stepsToWait(task, process, open[0], norm) : Math.max(4, steps >> 1);
    laggard = open.at(0)?.place;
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
