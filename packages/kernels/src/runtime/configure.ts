import type { Backend, BackendName } from "./backend.js";
import { Crew } from "./crew.js";
import { KrylovError, shown } from "./error.js";
import { MOST_PAGES, PAGE } from "./heap.js";
import { coreCount, nodeModule } from "./host.js";
import { JsBackend } from "./js-backend.js";
import { WasmBackend } from "./wasm-backend.js";

/** How kernels run. Results do not depend on `threads`. */
export interface Configuration {
  /** `"wasm"` or `"js"`. The default is `"wasm"` wherever it is allowed. */
  backend: BackendName;
  /** The most threads to use, the caller's included. The default is one per core, up to 8. */
  threads: number;
  /**
   * The most bytes of WebAssembly memory, from 16 MiB up. Set it before the first call on a device,
   * such as an iPhone, that ends a page which reserves too much. `Infinity` removes the cap.
   */
  memoryLimit?: number;
}

/** Sparse products are bound by memory bandwidth, which a few cores use up. */
const MOST_DEFAULT_THREADS = 8;
const START_LIMIT_MS = 5000;
const LEAST_MEMORY = 2 ** 24;

let js: JsBackend | undefined;
let wasm: WasmBackend | null | undefined;
let refusal: unknown;
let chosen: BackendName | undefined;
let cap = Infinity;
let releasing: Promise<void> | undefined;

/** The backend of plain twins, which works on any typed array. */
export function jsBackend(): Backend {
  return (js ??= new JsBackend());
}

/** Null without SIMD or shared memory, or under a content security policy that forbids WebAssembly. */
function wasmBackend(): WasmBackend | null {
  if (wasm !== undefined) return wasm;
  try {
    wasm = new WasmBackend(cap);
  } catch (error) {
    refusal = error;
    return (wasm = null);
  }
  wasm.team.size = Math.min(coreCount(), MOST_DEFAULT_THREADS);
  return wasm;
}

function whyNoWasm(): string {
  return `WebAssembly with SIMD and shared memory is not allowed here (${Object(refusal).message}).`;
}

/** The backend that new work runs on. */
export function currentBackend(): Backend {
  if (chosen !== "js" && !wasmBackend()) {
    chosen = "js";
    console.warn(
      `krylov: ${whyNoWasm()} It runs in plain JavaScript instead, about five times slower. ` +
        'Call configure({ backend: "js" }) first to accept that without this warning.',
    );
  }
  return (chosen !== "js" && wasm) || jsBackend();
}

function checkSettings(settings: Partial<Configuration>): void {
  if (typeof settings !== "object" || settings === null || "length" in settings) {
    throw new KrylovError("invalid-argument", "configure takes an object, such as { threads: 2 }.");
  }
  const { backend, threads = 1, memoryLimit = Infinity, ...rest } = settings;
  for (const option of Object.keys(rest)) {
    const message = `configure has no option "${option}". It takes "threads", "backend" and "memoryLimit".`;
    throw new KrylovError("unknown-option", message, { option });
  }
  const refuse = (option: keyof Configuration, allowed: string): never => {
    const message = `${option} must be ${allowed}, not ${shown(settings[option])}.`;
    throw new KrylovError("invalid-option", message, { option });
  };
  if (![undefined, "wasm", "js"].includes(backend)) refuse("backend", '"wasm" or "js"');
  if (!(Number.isInteger(threads) && threads >= 1 && threads <= 64))
    refuse("threads", "a whole number from 1 to 64");
  if (!(typeof memoryLimit === "number" && memoryLimit >= LEAST_MEMORY))
    refuse("memoryLimit", `a number of bytes from ${LEAST_MEMORY} up`);
}

/** Gives up the memory and its workers for a new one under the cap. False if that cannot be done. */
function renew(backend: WasmBackend): boolean {
  if (!backend.idle) return false;
  const { team } = backend;
  try {
    backend.renew(cap);
  } catch (error) {
    // An address-space limit may not allow a second memory beside the first.
    if (error instanceof RangeError) return false;
    throw error;
  }
  void team.crew?.stop();
  return true;
}

/**
 * Changes how later calls run, and returns the settings now in force.
 *
 * @example
 * configure({ threads: 1 });
 */
export function configure(settings: Partial<Configuration> = {}): Configuration {
  checkSettings(settings);
  const { backend, threads, memoryLimit = cap } = settings;
  if (memoryLimit !== cap) {
    cap = memoryLimit;
    if (wasm && !renew(wasm)) wasm.heap.cap = cap;
  }
  if (backend === "wasm" && !wasmBackend()) {
    throw new KrylovError("unavailable", whyNoWasm(), { option: "backend" }, { cause: refusal });
  }
  chosen = backend ?? chosen;
  const team = wasmBackend()?.team;
  if (team && threads !== undefined) team.size = threads;
  const now = { backend: currentBackend().name, threads: team?.size ?? 1 };
  return cap === Infinity ? now : { ...now, memoryLimit: cap };
}

/**
 * Starts the worker threads now, and resolves to the number of threads in use. Node starts them by
 * itself once there is enough work. A browser needs this call, on a cross-origin isolated page.
 */
export async function startThreads(): Promise<number> {
  await releasing;
  if (currentBackend() !== wasm) return 1;
  const crew = (wasm.team.crew ??= new Crew(wasm.team));
  crew.start();
  const deadline = performance.now() + START_LIMIT_MS;
  while (crew.starting && performance.now() < deadline) {
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
  return crew.active;
}

/** The bytes of WebAssembly memory that hold data now, and the size the memory has grown to. */
export function memoryUsage(): { inUse: number; reserved: number } {
  return {
    inUse: wasm ? wasm.heap.bytesInUse - wasm.codeBytes : 0,
    reserved: wasm?.heap.buffer.byteLength ?? 0,
  };
}

/** The most bytes that the arenas of the present backend can hold together. */
export function memoryLimit(): number {
  if (chosen === "js" || wasm === null) return Infinity;
  return wasm?.heap.limit ?? Math.min(cap, MOST_PAGES * PAGE);
}

/**
 * Ends the worker threads and gives the WebAssembly memory back to the system. Later calls start both
 * again. The memory goes back only as a whole, so this resolves to false, having ended only the
 * workers, while a solver is undisposed or an asynchronous call is under way.
 *
 * @example
 * await releaseMemory();
 */
export async function releaseMemory(): Promise<boolean> {
  if (!wasm) return true;
  const { reserved } = memoryUsage();
  releasing = wasm.team.crew?.stop();
  const released = renew(wasm);
  await releasing;
  if (released) await inviteCollection(reserved);
  return released;
}

/**
 * V8 does not count shared memory when it decides to collect garbage, so an idle process would keep
 * it. It does count an ordinary buffer, which costs nothing as long as it is never touched.
 */
async function inviteCollection(garbage: number): Promise<void> {
  if (garbage < LEAST_MEMORY || !nodeModule("node:os")) return;
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setTimeout(resolve, 0));
    try {
      new ArrayBuffer(2 ** 28);
    } catch {
      return;
    }
  }
}
