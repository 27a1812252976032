import type { Ending, RitzPair, SpectralIteration, SpectralOutcome } from "@krylov/core";
import { StoredProcess } from "@krylov/processes/internal";
import type { Side } from "@krylov/processes/internal";
import { probeComplement } from "./complement.js";
import type { Finding } from "./complement.js";
import { progress, runPass } from "./pass.js";
import type { Tally } from "./pass.js";
import type { Review, Ritz } from "./ritz.js";
import { fencesAround, select } from "./selection.js";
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
  return wanted.map(({ value, residual }, j) => ({
    value,
    residual,
    right: rights[j],
    left: lefts?.[j],
  }));
}

/** Applies the cheap test at every fence, if rounding lets it tell anything. */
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
  const fences = fencesAround(task, values, norm);
  for (const fence of fences) {
    // Singular values are tested through their squares.
    const resolution = process.period === 1 ? 0 : (32 * Number.EPSILON * norm * norm) / fence.at;
    const isBlind =
      process.reorthogonalization === "none" || margin(task, norm, fence.at) < resolution;
    if (isBlind) return "suspect";
    const finding = yield* probeComplement(
      side,
      process,
      found,
      fence,
      fence === fences.at(-1),
      seed,
      () => progress(task, state),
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
export function* search(task: Task): SpectralIteration {
  const { count, which, details } = task;
  const tally: Tally & Record<string, number | undefined> = { restarts: 0 };
  const add = (key: string, amount: number): void => void (tally[key] = (tally[key] ?? 0) + amount);
  let norm = task.known.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  let pairs = select(task.known, which, count);
  const finish = (ending?: Ending): SpectralOutcome => {
    Object.assign(details, tally);
    return { pairs: pairs.map((pair) => task.present?.(pair, norm) ?? pair), norm, ending };
  };

  for (let pass = 0; ; pass++) {
    const isFull = pairs.length === count;
    if (isFull) {
      const hasRoom = count < task.sides[0].space.dimension;
      const fences = fencesAround(
        task,
        pairs.map(({ value }) => value),
        norm,
      );
      if (!hasRoom || fences.length === 0 || (pass === 0 && !task.verify)) return finish();
    }
    const sides = task.sides.map((side, i) => ({
      ...side,
      locked: pairs.flatMap(({ right, left }) => (i === 0 ? right : left) ?? []),
    }));
    const seed = task.seed + 104_729 * (2 * pass + task.known.length);
    const process = new StoredProcess(sides, isFull ? undefined : task.start, {
      ...task.settings,
      plannedSteps: 3 * count + 20,
      norm,
      seed,
    });

    const state = yield* runPass(task, process, pairs, norm, tally);
    // After a breakdown every residual is zero, whatever else the space may hold.
    const isSure = process.exhausted || state.wanted.length === 0;
    const mustCheck =
      !state.ending && !isSure && (task.verify || process.breakdowns > 0 || pass > 0);
    const found = formPairs(task, process, state.wanted, task.vectors || mustCheck);
    for (const { right, left } of pairs.filter((pair) => !state.kept.includes(pair)))
      sides[0].space.release(...[right ?? [], left ?? []].flat());
    pairs = [...state.kept, ...found];
    norm = state.norm;
    const finding = mustCheck
      ? yield* probe(task, sides, process, state, found, seed + 104_729)
      : "absent";

    add("passes", 1);
    add("reorthogonalizations", process.work.reorthogonalizations);
    add("innerProducts", process.work.innerProducts);
    if (process.switchedToFullAt !== undefined) tally.switchedToFullAt ??= process.switchedToFullAt;
    process.release();
    const hasConverged = pairs.length === count && state.open.length === 0;
    if (state.ending?.status === "stopped" && hasConverged) {
      return finish(task.verify && !process.exhausted ? UNVERIFIED : undefined);
    }
    if (finding !== "suspect") return finish(finding === "stopped" ? UNVERIFIED : state.ending);
  }
}
