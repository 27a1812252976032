import type { Progress } from "krylov";
import type { Sample } from "../protocol.js";

export type Reporter = (samples: Sample[]) => void;

const BATCH_SECONDS = 0.1;

/** A long run gets about this many samples each time that its steps grow e-fold. */
const DENSITY = 500;

/** Times a run from its own creation, and reports samples in batches while the run goes on. */
export class Trace {
  private readonly report: Reporter;
  private readonly unit: number;
  private readonly start = performance.now();
  private pending: Sample[] = [];
  private skipped: Sample | undefined;
  private reportedAt = 0;

  /** @param unit What the residuals are relative to. */
  constructor(report: Reporter, unit: number) {
    this.report = report;
    this.unit = unit;
  }

  private get seconds(): number {
    return (performance.now() - this.start) / 1000;
  }

  readonly onIteration = ({ iteration: step, residualNorm }: Progress): void => {
    const sample = { step, seconds: this.seconds, residual: residualNorm / this.unit };
    this.skipped = step % Math.ceil(step / DENSITY) === 0 ? undefined : sample;
    if (this.skipped) return;
    this.pending.push(sample);
    if (sample.seconds - this.reportedAt < BATCH_SECONDS) return;
    this.report(this.pending);
    this.pending = [];
    this.reportedAt = sample.seconds;
  };

  /** Reports the rest, with the last step, and returns the time of the run. */
  finish(): number {
    const { seconds } = this;
    this.report(this.skipped ? [...this.pending, this.skipped] : this.pending);
    return seconds;
  }
}
