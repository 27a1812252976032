import { withJson } from "../matrix/copies.js";
import { claimMemory } from "./claims.js";
import type { Claim } from "./claims.js";
import { isSliceOver, nextSlice } from "./slices.js";

/** How a computation ended. */
export type Status =
  | "converged"
  | "max-iterations"
  | "stagnation"
  | "breakdown"
  | "indefinite-matrix"
  | "indefinite-preconditioner"
  | "inconsistent"
  | "non-finite"
  | "stopped";

/** What `onIteration` gets after each step. */
export interface Progress {
  /** The steps taken, from 1. */
  readonly iteration: number;
  /** The method's running value, which is verified only at the end. */
  readonly residualNorm: number;
  /** A fresh copy of the present iterate. It can be formed only until the next step begins. */
  solution(): Float64Array;
  /** Ends the run after this step, with the status `"stopped"` unless it has converged. */
  stop(): void;
}

/** A computation that pauses after each step. The three forms of a call differ in who resumes it. */
export type Run<Result> = Generator<Progress, Result, undefined>;

/** A pause in a set-up, which has no steps yet. */
export interface Pause {
  /** What is being done, such as `"ordering"` or `"factoring"`. */
  readonly phase: string;
  /** How much of that is done, from 0 to 1. */
  readonly share: number;
}

/**
 * A computation that also pauses while it sets up, after every 10 to 20 ms' worth of counted work.
 * It may be abandoned at any pause, so it frees its memory in `finally`.
 */
export type Work<Result> = Generator<Pause | Progress, Result, undefined>;

/** The result of something that may be work or may be done already. */
export function* awaited<Result>(value: Result | Work<Result>): Work<Result> {
  const isWork = Object.prototype.toString.call(value) === "[object Generator]";
  return isWork ? yield* value as Work<Result> : (value as Result);
}

/** A pause that asks for memory before the work takes it. */
interface Request extends Pause {
  readonly bytes: number;
}

/**
 * In an asynchronous call, waits until `bytes` can be had beside what the other such calls asked for,
 * and keeps that room until the call ends. Call it once, before the large arrays are taken, with a
 * generous bound. An abort ends the wait. Any other call goes straight on.
 */
export function* waitForMemory(bytes: number): Work<void> {
  const request: Request = { phase: "waiting for memory", share: 0, bytes };
  yield request;
}

/** Every result passes here on its way to the caller. */
function delivered<Result>(value: Result): Result {
  const isResult = typeof value === "object" && value !== null && "converged" in value;
  return isResult && Object.isExtensible(value) ? withJson(value) : value;
}

/**
 * What {@link runToEnd} resumes work with. A driver that gets it may leave out its later pauses, each
 * of which passes through every generator above it.
 */
export const NO_PAUSES = true as unknown as undefined;

/** Runs to the end. */
export function runToEnd<Result>(run: Work<Result>): Result {
  for (;;) {
    const next = run.next(NO_PAUSES);
    if (next.done) return delivered(next.value);
  }
}

/** A clock that stands still while code runs, as in some edge runtimes, still gives a turn this often. */
const MOST_PAUSES = 1000;

/** Runs to the end, giving the event loop a turn every few milliseconds. An abort is a `stop()`. */
export async function runAsync<Result>(run: Work<Result>, given?: AbortSignal): Promise<Result> {
  // The work itself refuses a signal of the wrong kind.
  const signal = typeof given?.addEventListener === "function" ? given : undefined;
  let claim: Claim | undefined;
  try {
    for (let pauses = 0; ; pauses++) {
      const next = run.next();
      if (next.done) return delivered(next.value);
      const mustWait = "bytes" in next.value && !claim;
      if (mustWait) {
        claim = claimMemory((next.value as Request).bytes, signal);
        await claim.granted;
      }
      // The first turn may still come before the timers, since the call began outside a slice.
      if (pauses === 0) await nextSlice();
      if (mustWait || pauses % MOST_PAUSES === 0 || isSliceOver()) await nextSlice();
      if (given?.aborted && "stop" in next.value) next.value.stop();
    }
  } finally {
    claim?.release();
  }
}
