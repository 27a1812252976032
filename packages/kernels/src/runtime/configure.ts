import { binary } from "../generated/vector.js";
import type { Backend, BackendName } from "./backend.js";
import { KrylovError } from "./error.js";
import { JsBackend } from "./js-backend.js";
import { coreCount } from "./spawn.js";
import { WasmBackend } from "./wasm-backend.js";

/** How kernels run. Results do not depend on `threads`. */
export interface Configuration {
  /** `"wasm"` or `"js"`. The default is `"wasm"` wherever it is allowed. */
  backend: BackendName;
  /** The most threads to use, the caller's included. The default is one per core, up to 8. */
  threads: number;
}

/** Sparse products are bound by memory bandwidth, which a few cores use up. */
const MOST_DEFAULT_THREADS = 8;
const START_LIMIT_MS = 5000;

let js: JsBackend | undefined;
let wasm: WasmBackend | null | undefined;
let chosen: BackendName | undefined;

/** The backend of plain twins, which works on any typed array. */
export function jsBackend(): Backend {
  return (js ??= new JsBackend());
}

/** Null without SIMD or shared memory, or under a content security policy that forbids WebAssembly. */
function wasmBackend(): WasmBackend | null {
  if (wasm !== undefined) return wasm;
  // Phones and limited processes refuse to reserve the whole 4 GiB.
  for (const maximumPages of [65536, 16384, 4096]) {
    try {
      const backend = new WasmBackend(maximumPages);
      backend.load({ binary });
      backend.team.size = Math.min(coreCount(), MOST_DEFAULT_THREADS);
      return (wasm = backend);
    } catch (error) {
      if (!(error instanceof RangeError)) break;
    }
  }
  return (wasm = null);
}

/** The backend that new work runs on. */
export function currentBackend(): Backend {
  return (chosen === "js" ? null : wasmBackend()) ?? jsBackend();
}

/**
 * Changes how later calls run, and returns the settings now in force.
 *
 * @example
 * configure({ threads: 1 });
 */
export function configure(settings: Partial<Configuration> = {}): Configuration {
  const { backend, threads, ...rest } = settings;
  for (const option of Object.keys(rest)) {
    const message = `configure has no option "${option}". It takes "threads" and "backend".`;
    throw new KrylovError("unknown-option", message, { option });
  }
  if (backend !== undefined && backend !== "wasm" && backend !== "js") {
    const message = `backend must be "wasm" or "js", not "${String(backend)}".`;
    throw new KrylovError("invalid-option", message, { option: "backend" });
  }
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= 64)) {
    const message = `threads must be a whole number from 1 to 64, not ${threads}.`;
    throw new KrylovError("invalid-option", message, { option: "threads" });
  }
  if (backend === "wasm" && !wasmBackend()) {
    const message = "WebAssembly with SIMD and shared memory is not allowed here.";
    throw new KrylovError("unavailable", message, { option: "backend" });
  }
  chosen = backend ?? chosen;
  const team = wasmBackend()?.team;
  if (team && threads !== undefined) team.size = threads;
  return { backend: currentBackend().name, threads: team?.size ?? 1 };
}

/**
 * Starts the worker threads now, and resolves to the number of threads in use. Node starts them by
 * itself once there is enough work. A browser needs this call, on a cross-origin isolated page.
 */
export async function startThreads(): Promise<number> {
  const team = chosen === "js" ? undefined : wasmBackend()?.team;
  if (!team) return 1;
  team.start();
  const deadline = performance.now() + START_LIMIT_MS;
  while (team.starting && performance.now() < deadline) {
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
  return team.active;
}

/** The bytes of WebAssembly memory that are allocated now, and the size the memory has grown to. */
export function memoryUsage(): { inUse: number; reserved: number } {
  return { inUse: wasm?.heap.bytesInUse ?? 0, reserved: wasm?.heap.buffer.byteLength ?? 0 };
}
