import type { Reply, Request, Sample, TaskName, Tasks } from "../protocol.js";

/** What a cancelled call rejects with. */
export class Cancelled extends Error {}

/** Calls the worker, one task at a time. */
export class Engine {
  /** All that there are, unless stated. */
  threads: number | undefined;
  private worker: Worker | undefined;
  private abandon: ((error: Error) => void) | undefined;

  /** Starts a task, and cancels the one before if that is still running. */
  call<Name extends TaskName>(
    task: Name,
    input: Tasks[Name]["input"],
    onSamples?: (samples: Sample[]) => void,
  ): Promise<Tasks[Name]["output"]> {
    this.cancel();
    this.worker ??= new Worker(new URL("../worker/main.ts", import.meta.url), { type: "module" });
    const { worker } = this;
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      worker.onerror = ({ message = "it did not load" }) =>
        this.end(new Error(`The worker failed: ${message}.`));
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("samples" in data) return onSamples?.(data.samples);
        this.abandon = undefined;
        if ("error" in data) reject(new Error(data.error));
        else resolve(data.output as Tasks[Name]["output"]);
      };
      worker.postMessage({ task, input, threads: this.threads } satisfies Request<Name>);
    });
  }

  /** Ends the worker: unlike a signal, that also interrupts reading a file or a factorization. */
  cancel(): void {
    if (this.abandon) this.end(new Cancelled("Cancelled."));
  }

  private end(reason: Error): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.abandon?.(reason);
    this.worker = this.abandon = undefined;
  }
}
