import { work } from "./worker.js";
import type { Invitation } from "./worker.js";

interface NodeWorker {
  unref(): void;
  on(event: "error", listener: () => void): void;
}

interface NodeModules {
  "node:worker_threads": { Worker: new (source: string, options: object) => NodeWorker };
  "node:os": { availableParallelism(): number };
}

/** Reaches Node's modules without an import, which a bundler for browsers would refuse. */
function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  const host = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return host.process?.getBuiltinModule?.(name) as NodeModules[Name] | undefined;
}

export function coreCount(): number {
  return (
    nodeModule("node:os")?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1
  );
}

/** Whether a worker can start while the calling thread is busy. In browsers it cannot. */
export function startsInBackground(): boolean {
  return nodeModule("node:worker_threads") !== undefined;
}

/** Starts a worker that never keeps the program alive. Returns false where threads are not allowed. */
export function spawn(invitation: Invitation, onError: () => void): boolean {
  try {
    const node = nodeModule("node:worker_threads");
    if (node) {
      const source = `(${work})(process.getBuiltinModule("node:worker_threads").workerData)`;
      const options = { eval: true, execArgv: [], env: {}, workerData: invitation };
      const worker = new node.Worker(source, options);
      worker.on("error", onError);
      worker.unref();
      return true;
    }
    if (!globalThis.crossOriginIsolated) return false;
    const source = `onmessage = (event) => (${work})(event.data)`;
    const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
    worker.onerror = onError;
    worker.postMessage(invitation);
    return true;
  } catch {
    return false;
  }
}
