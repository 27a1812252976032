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

/** Runs to the end. */
export function runToEnd<Result>(run: Work<Result>): Result {
  for (;;) {
    const next = run.next();
    if (next.done) return next.value;
  }
}

/** Half a frame at 60 Hz. */
const SLICE_MS = 8;

function nextTurn(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (resume: () => void) => void };
  return new Promise((resolve) => {
    if (setImmediate) return void setImmediate(resolve);
    // A browser would delay a timer by 4 ms.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/** Runs to the end, giving the event loop a turn every few milliseconds. An abort is a `stop()`. */
export async function runAsync<Result>(run: Work<Result>, signal?: AbortSignal): Promise<Result> {
  for (let deadline = 0; ;) {
    const next = run.next();
    if (next.done) return next.value;
    if (performance.now() >= deadline) {
      await nextTurn();
      deadline = performance.now() + SLICE_MS;
    }
    if (signal?.aborted && "stop" in next.value) next.value.stop();
  }
}
