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

/** Runs to the end. */
export function runToEnd<Result>(run: Run<Result>): Result {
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
export async function runAsync<Result>(run: Run<Result>, signal?: AbortSignal): Promise<Result> {
  for (let deadline = 0; ;) {
    const next = run.next();
    if (next.done) return next.value;
    if (performance.now() >= deadline) {
      await nextTurn();
      deadline = performance.now() + SLICE_MS;
    }
    if (signal?.aborted) next.value.stop();
  }
}
