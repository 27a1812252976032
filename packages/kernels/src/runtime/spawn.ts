import { nodeModule } from "./host.js";
import { work } from "./worker.js";
import type { Invitation } from "./worker.js";

/** Ends a worker, and resolves once it has let go of the memory. */
export type Dismiss = () => Promise<unknown>;

/** Whether a worker can start while the calling thread is busy. In browsers it cannot. */
export function startsInBackground(): boolean {
  return nodeModule("node:worker_threads") !== undefined;
}

/** Starts a worker that never keeps the program alive. Returns nothing where threads are not allowed. */
export function spawn(invitation: Invitation, onError: () => void): Dismiss | undefined {
  try {
    const node = nodeModule("node:worker_threads");
    if (node) {
      const source = `(${work})(process.getBuiltinModule("node:worker_threads").workerData)`;
      // Under an address-space limit, V8 ends the whole process if it cannot reserve its default
      // code range, which is hundreds of megabytes for each worker.
      const resourceLimits = { codeRangeSizeMb: 16 };
      const options = { eval: true, execArgv: [], env: {}, workerData: invitation, resourceLimits };
      const worker = new node.Worker(source, options);
      worker.on("error", onError);
      worker.unref();
      return () => {
        worker.ref();
        return worker.terminate();
      };
    }
    if (!globalThis.crossOriginIsolated) return undefined;
    const source = `onmessage = (event) => (${work})(event.data)`;
    const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const worker = new Worker(url);
    worker.onerror = onError;
    worker.postMessage(invitation);
    return async () => {
      worker.terminate();
      URL.revokeObjectURL(url);
    };
  } catch {
    return undefined;
  }
}
