import { KrylovError } from "@krylov/kernels";
import type { OptionSpecs } from "../plugin/options.js";
import { alone } from "../space/communicator.js";
import type { Communicator } from "../space/communicator.js";
import type { Progress } from "./run.js";

/** The options that every iterative computation shares. */
export interface MonitorOptions {
  /** The most steps to take. Restarted methods count steps, not cycles. */
  maxIterations?: number;
  /** Called after each step. */
  onIteration?: (progress: Progress) => void;
  /** Keep the norm of every step in the result's `history`. */
  history?: boolean;
  /** Ends the run with the status `"stopped"` once it is aborted. */
  signal?: AbortSignal;
}

/** The descriptions of {@link MonitorOptions}. */
export const monitorOptions: OptionSpecs<MonitorOptions> = {
  maxIterations: { type: "integer", min: 0, max: Infinity, summary: "The most steps to take" },
  onIteration: { type: "function", summary: "Called after each step" },
  history: { type: "boolean", default: false, summary: "Keep the residual norm of every step" },
  signal: { type: "object", summary: "An AbortSignal that stops the run" },
};

/** Counts the steps of a run, and serves its history, its callback and its cancellation. */
export class Monitor {
  iterations = 0;
  readonly history: number[] | undefined;
  readonly limit: number;
  private stopped: boolean;
  private current: Progress | undefined;
  private readonly options: MonitorOptions;
  /** Set if processes must agree on stopping, which costs a reduction in every step. */
  private readonly voters: Communicator | undefined;

  constructor(options: MonitorOptions, defaultLimit: number, communicator: Communicator = alone) {
    if (options.signal && typeof options.signal.aborted !== "boolean") {
      const message = "signal must be an AbortSignal, such as the signal of an AbortController.";
      throw new KrylovError("invalid-option", message, { option: "signal" });
    }
    this.options = options;
    this.limit = options.maxIterations ?? defaultLimit;
    this.history = options.history ? [] : undefined;
    const watched = options.onIteration !== undefined || options.signal !== undefined;
    this.voters = communicator.max(Number(watched)) > 0 ? communicator : undefined;
    this.stopped = options.signal?.aborted ?? false;
  }

  /** Counts a step and tells the callback. The driver yields what this returns. */
  step(residualNorm: number, solution: () => Float64Array): Progress {
    const progress: Progress = {
      iteration: ++this.iterations,
      residualNorm,
      solution: () => {
        if (this.current === progress) return solution();
        throw new KrylovError("disposed", "solution() must be called before the next step begins.");
      },
      stop: () => void (this.stopped = true),
    };
    this.current = progress;
    this.history?.push(residualNorm);
    this.options.onIteration?.(progress);
    return progress;
  }

  /** Closes the present step, and tells why no further one may be taken, if that is so. */
  interruption(): "stopped" | "max-iterations" | undefined {
    this.close();
    const wanted = this.stopped || this.options.signal?.aborted === true;
    if (this.voters ? this.voters.max(Number(wanted)) > 0 : wanted) return "stopped";
    return this.iterations >= this.limit ? "max-iterations" : undefined;
  }

  /** Withdraws the last step's `solution`, whose vectors are about to change or be freed. */
  close(): void {
    this.current = undefined;
  }
}
