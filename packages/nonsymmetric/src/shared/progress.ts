import type { Ending, MethodContext } from "@krylov/core";

/** The residual must fall by this share within a span of steps. */
const LEAST_GAIN = 0.01;

/** A cycle that changes the residual by less than this share will be repeated exactly. */
const NO_CHANGE = 1e-12;

/** Growth beyond this is no passing peak: all the digits of x are lost. */
const DIVERGENCE = 1e30;

const STALLED: Ending = {
  status: "stagnation",
  message:
    "The residual stopped falling. Use a preconditioner, or keep more vectors (restart, window); " +
    "if the residual is already tiny, rtol may be below what rounding allows.",
};

export const DIVERGED: Ending = {
  status: "breakdown",
  message: "The iteration diverges. Use a preconditioner, or try gmres.",
};

export const SINGULAR: Ending = {
  status: "breakdown",
  message: "The matrix is singular on the Krylov space. If A is singular, use lstsq.",
  curable: true,
};

export const hasDiverged = (norm: number, { bNorm }: MethodContext): boolean =>
  norm > DIVERGENCE * bNorm && norm < Infinity;

/** Notices that a restarted or truncated method has stopped gaining. */
export class ProgressWatch {
  private readonly context: MethodContext;
  private readonly span: number;
  private steps = 0;
  private best: number;
  private mark: { steps: number; best: number };
  private cycleStart: number;

  /** @param span The steps that may pass without progress. */
  constructor(context: MethodContext, span: number) {
    this.context = context;
    this.span = span;
    this.best = this.cycleStart = context.bNorm;
    this.mark = { steps: 0, best: this.best };
  }

  /** Judges the residual norm after `steps` more steps. */
  after(steps: number, norm: number): Ending | undefined {
    if (hasDiverged(norm, this.context)) return DIVERGED;
    const { mark } = this;
    this.steps += steps;
    this.best = Math.min(this.best, norm);
    if (this.best > (1 - LEAST_GAIN) * mark.best) {
      if (this.steps - mark.steps < this.span) return undefined;
      // However slow it is, a rate that reaches the target within the caller's limit is progress.
      const left = Math.min(this.context.stepsLeft, 1e9) - this.steps;
      const expected = this.best * (this.best / mark.best) ** (left / (this.steps - mark.steps));
      if (!(expected < this.context.target)) return STALLED;
    }
    this.mark = { steps: this.steps, best: this.best };
    return undefined;
  }

  /** The same at a restart, where a cycle without any effect is enough. */
  afterCycle(steps: number, norm: number): Ending | undefined {
    if (Math.abs(norm - this.cycleStart) <= NO_CHANGE * norm) return STALLED;
    this.cycleStart = norm;
    return this.after(steps, norm);
  }
}

/** The steps without progress that are allowed to a method whose residual never rises. */
export const monotoneSpan = (cycle: number): number => Math.max(200, 5 * cycle);

/** The same for a method whose residual may rise for a while. */
export const erraticSpan = (cycle: number): number => Math.max(1000, 5 * cycle);
