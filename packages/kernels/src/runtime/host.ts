// What the host offers. Node's modules are reached without an import, which a bundler would refuse.
import { MAY_BE_NODE } from "../target.js";

export interface NodeWorker {
  unref(): void;
  ref(): void;
  on(event: "error", listener: () => void): void;
  terminate(): Promise<number>;
}

interface NodeModules {
  "node:worker_threads": { Worker: new (source: string, options: object) => NodeWorker };
  "node:os": { availableParallelism(): number; platform(): string };
  "node:fs": {
    existsSync(path: string): boolean;
    readFileSync(path: string, encoding: "utf8"): string;
  };
}

export function nodeModule<Name extends keyof NodeModules>(
  name: Name,
): NodeModules[Name] | undefined {
  const host = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return host.process?.getBuiltinModule?.(name) as NodeModules[Name] | undefined;
}

/**
 * The cores' worth of time that Linux control groups, of version 1 or 2, allow this process. A group
 * is also bound by those above it, and a container sees its own group as the root.
 */
export function cpuQuota(read: (path: string) => string): number {
  let least = Infinity;
  for (const line of read("/proc/self/cgroup").split("\n")) {
    const [, controllers, path] = /^\d+:([^:]*):(.*)$/.exec(line) ?? [];
    const isUnified = controllers === "";
    if (!isUnified && !controllers?.split(",").includes("cpu")) continue;
    let folder = isUnified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu";
    for (const name of ["", ...path.split("/").filter(Boolean)]) {
      if (name) folder += `/${name}`;
      const [quota, period] = isUnified
        ? read(`${folder}/cpu.max`).split(" ")
        : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
      // No limit is written as "max" or as −1.
      const cores = Number(quota) / Number(period);
      if (cores > 0) least = Math.min(least, cores);
    }
  }
  return least;
}

/** The text of a file of the Linux kernel, or nothing. */
function readIfThere(path: string): string {
  // Deno would ask the user for permission.
  if (nodeModule("node:os")?.platform() !== "linux" || "Deno" in globalThis) return "";
  try {
    const fs = nodeModule("node:fs");
    return fs?.existsSync(path) ? fs.readFileSync(path, "utf8") : "";
  } catch {
    return "";
  }
}

/** The threads that can run at once. Node 20 counts the machine's cores even under a CPU quota. */
export function coreCount(): number {
  const os = nodeModule("node:os");
  if (!MAY_BE_NODE || !os) return globalThis.navigator?.hardwareConcurrency ?? 1;
  // Waiting threads spin, so a share of a core would use up the quota and stall them all.
  return Math.max(1, Math.min(os.availableParallelism(), Math.floor(cpuQuota(readIfThere))));
}

/** The addresses that a worker takes: its stack, heaps and code, and an arena of `malloc`. */
const WORKER_ADDRESSES = 2 ** 28;

/** How many more workers fit under an address-space limit. V8 ends the process if one does not. */
export function roomForWorkers(): number {
  const limit = /^Max address space +(\d+)/m.exec(readIfThere("/proc/self/limits"))?.[1];
  if (!limit) return Infinity;
  const used = 1024 * Number(/^VmSize:\s+(\d+)/m.exec(readIfThere("/proc/self/status"))?.[1] ?? 0);
  // One worker's share is left for the program itself.
  return Math.floor((Number(limit) - used) / WORKER_ADDRESSES) - 1;
}
