import type { Ending, RitzPair, SpectralIteration } from "@krylov/core";
import type { SearchOutcome } from "@krylov/core/internal";
import { StoredProcess } from "@krylov/processes/internal";
import type { Side } from "@krylov/processes/internal";
import { probeComplement } from "./complement.js";
import type { Finding } from "./complement.js";
import { deflatedSides, normalOf } from "./deflation.js";
import { largestResidual, progress, runPass } from "./pass.js";
import type { Tally } from "./pass.js";
import type { Review, Ritz } from "./ritz.js";
import { thresholdsAround, select } from "./selection.js";
import type { Threshold } from "./selection.js";
import { margin } from "./task.js";
import type { Task } from "./task.js";

const UNVERIFIED: Ending = {
  status: "stopped",
  message:
    "The values converged, but the search for missed ones was cut short. Allow more steps, or set verify: false.",
};

/** The long vectors of Ritz pairs, in one blocked product for each side. */
function formPairs(
  task: Task,
  process: StoredProcess,
  wanted: readonly Ritz[],
  needed: boolean,
): RitzPair[] {
  const small = wanted.map((ritz) => ritz.small);
  const [rights, lefts] = task.sides.map((_, side) => (needed ? process.combine(side, small) : []));
  if (needed && task.purifies) {
    const newest = process.vector(process.order);
    wanted.forEach(({ value, small: s }, j) => {
      // x ← A·x/θ = x + (β·sₘ/θ)·zₘ₊₁
      task.sides[0].space.axpy(rights[j], (process.leaving * s[s.length - 1]) / value, newest);
    });
  }
  return wanted.map(({ value, residual }, j) => ({
    value,
    residual,
    right: rights[j],
    left: lefts?.[j],
  }));
}

/** Applies the cheap test at every threshold, if rounding lets it tell anything. */
function* probe(
  task: Task,
  sides: readonly Side[],
  process: StoredProcess,
  state: Review,
  found: readonly RitzPair[],
  seed: number,
): SpectralIteration<Finding> {
  const { norm } = state;
  const side = process.period === 1 ? sides[0] : { ...sides[0], operator: task.normal };
  const values = [...state.kept, ...found].map(({ value }) => value);
  const thresholds = thresholdsAround(task, values, norm);
  const residual = largestResidual(task, [...state.kept, ...found], norm);
  for (const threshold of thresholds) {
    // Singular values are tested through their squares.
    const resolution =
      process.period === 1 ? 0 : (32 * Number.EPSILON * norm * norm) / threshold.at;
    const isBlind =
      process.reorthogonalization === "none" || margin(task, norm, threshold.at) < resolution;
    if (isBlind) return "suspect";
    const finding = yield* probeComplement(
      side,
      process,
      found,
      threshold,
      threshold === thresholds.at(-1),
      seed,
      () => progress(task, residual, () => state),
    );
    if (finding !== "absent") return finding;
  }
  return "absent";
}

/**
 * Finds the wanted values. One process sees only one copy of a repeated value. So after each pass
 * the rest of the space is tested, and if it may hold more, the pairs are locked and a deflated pass
 * follows from a fresh vector.
 */
export function* search(task: Task): SpectralIteration<SearchOutcome> {
  const { count, which, details } = task;
  const tally: Tally & Record<string, number | undefined> = { restarts: 0 };
  const add = (key: string, amount: number): void => void (tally[key] = (tally[key] ?? 0) + amount);
  let { isDeflated } = task;
  let wholeNorm = task.known.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  /** The norm of the operator that the passes see, which sets their level of rounding. */
  let norm = isDeflated ? 0 : wholeNorm;
  let pairs = select(task.known, which, count);
  const thresholds = (): Threshold[] =>
    thresholdsAround(
      task,
      pairs.map(({ value }) => value),
      norm,
    );
  const finish = (ending?: Ending): SearchOutcome => {
    Object.assign(details, tally);
    const margins = thresholds().map(({ at }) => margin(task, norm, at));
    return {
      pairs: pairs.map((pair) => task.present?.(pair, norm) ?? pair),
      norm: wholeNorm,
      ending,
      margin: task.verify && !ending ? Math.max(0, ...margins) : undefined,
    };
  };

  for (let pass = 0, isSuspect = false; ; pass++) {
    const isFull = pairs.length === count;
    if (isFull) {
      const hasRoom = count < task.sides[0].space.dimension;
      if (!hasRoom || thresholds().length === 0 || !(isSuspect || task.verify)) return finish();
    }
    const locked = task.sides.map((side, i) => ({
      ...side,
      locked: pairs.flatMap(({ right, left }) => (i === 0 ? right : left) ?? []),
    }));
    const sides = isDeflated ? deflatedSides(locked) : locked;
    const seed = task.seed + 104_729 * (2 * pass + task.known.length);
    const process = new StoredProcess(sides, isFull || pass > 0 ? undefined : task.start, {
      ...task.settings,
      plannedSteps: 3 * count + 20,
      norm,
      seed,
    });

    const state = yield* runPass(task, process, pairs, norm, tally);
    // After a breakdown every residual is zero, whatever else the space may hold.
    const isSure = process.exhausted || state.wanted.length === 0;
    const isCut = state.isCut && !state.ending && state.wanted.length > 0;
    const mustCheck =
      !state.ending && !isSure && !isCut && (task.verify || process.breakdowns > 0 || isSuspect);
    const found = formPairs(task, process, state.wanted, task.vectors || mustCheck);
    const displaced = pairs.filter(
      (pair) => !state.kept.includes(pair) && !task.known.includes(pair),
    );
    pairs = [...state.kept, ...found];
    norm = state.norm;
    wholeNorm = Math.max(wholeNorm, norm);
    const probed = isDeflated && sides.length === 2 ? { ...task, normal: normalOf(sides) } : task;
    const finding: Finding = mustCheck
      ? yield* probe(probed, sides, process, state, found, seed + 104_729)
      : "absent";

    add("passes", 1);
    add("reorthogonalizations", process.work.reorthogonalizations);
    add("innerProducts", process.work.innerProducts);
    if (process.switchedToFullAt !== undefined) tally.switchedToFullAt ??= process.switchedToFullAt;
    process.release();
    // The probe has needed these, because the process was deflated by them.
    for (const { right, left } of displaced)
      sides[0].space.release(...[right ?? [], left ?? []].flat());
    const hasConverged = pairs.length === count && state.open.length === 0 && !state.isCut;
    if (state.ending?.status === "stopped" && hasConverged) {
      return finish(task.verify && !process.exhausted ? UNVERIFIED : undefined);
    }
    if (isCut) [isDeflated, norm] = [true, 0];
    else if (finding === "suspect") isSuspect = true;
    else return finish(finding === "stopped" ? UNVERIFIED : state.ending);
  }
}
