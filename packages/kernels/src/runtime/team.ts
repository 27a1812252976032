import { KrylovError } from "./error.js";
import { MAX_CHUNKS, MAX_SUMS } from "./family.js";
import type { Split } from "./family.js";
import type { Heap } from "./heap.js";
import { roomForWorkers } from "./host.js";
import { Ledger } from "./ledger.js";
import { spawn, startsInBackground } from "./spawn.js";
import type { Dismiss } from "./spawn.js";
import { WORDS } from "./worker.js";
import type { Export } from "./worker.js";

/** A split kernel, and the numbers by which a worker finds its own instance of it. */
export interface SharedKernel {
  readonly run: Export;
  readonly module: number;
  readonly index: number;
}

/** Starting a worker costs tens of milliseconds, so it waits until that much work has been seen. */
const WORK_BEFORE_START_MS = 30;
/** Light passes stay shared for this long after a heavy one, so that each thread keeps its rows. */
const LIGHT_PASSES = 16;
const PATIENCE_MS = 120_000;

/**
 * Shares the chunks of a split kernel between the calling thread and workers. Each thread starts
 * on the same chunks in every pass, which keeps its data in its cache, and then takes what others
 * have not begun. Sums are added by chunk, so the bits do not depend on who did what.
 */
export class Team {
  /** The threads wanted, the caller included. */
  size = 1;
  private workers = 0;
  private readonly dismissals: Dismiss[] = [];
  /** Workers that are told to end may not have gone yet, and new ones wait for that. */
  private leaving?: Promise<unknown>;
  private lost = 0;
  private job = 0;
  private workSeen = 0;
  private lightPasses = LIGHT_PASSES;
  private readonly ledger = new Ledger();
  private readonly heap: Heap;
  private readonly control: Int32Array;
  private readonly args: Float64Array;
  private readonly sums: Float64Array;
  private readonly sumsAddress: number;

  constructor(heap: Heap) {
    this.heap = heap;
    const words = WORDS.states + MAX_CHUNKS * WORDS.line;
    const control = heap.allocate(4 * words);
    const sums = (this.sumsAddress = heap.allocate(8 * MAX_CHUNKS * MAX_SUMS));
    this.control = new Int32Array(heap.buffer, control, words);
    this.args = new Float64Array(heap.buffer, control + 4 * WORDS.args, 12);
    this.sums = new Float64Array(heap.buffer, sums, MAX_CHUNKS * MAX_SUMS);
  }

  /** The threads that take part now, the caller included. */
  get active(): number {
    return this.leaving ? 1 : Math.min(this.size, 1 + this.control[WORDS.ready]);
  }

  /** Whether a worker is still on its way. */
  get starting(): boolean {
    return Atomics.load(this.control, WORDS.ready) + this.lost < this.workers;
  }

  /** Leaves a module in the shared memory, where a worker can fetch it without an event loop. */
  publish(bytes: Uint8Array): number {
    const address = this.heap.allocate(4 + bytes.length);
    new Uint32Array(this.heap.buffer, address, 1)[0] = bytes.length;
    new Uint8Array(this.heap.buffer, address + 4).set(bytes);
    return address;
  }

  /** Starts the missing workers. Each joins in when it is ready; nobody waits for it. */
  start(): void {
    if (this.leaving) return;
    for (let room = roomForWorkers(); this.workers < this.size - 1; room--) {
      const invitation = {
        memory: this.heap.memory,
        words: WORDS,
        control: this.control.byteOffset,
        sums: this.sumsAddress,
        stride: 8 * MAX_SUMS,
        id: ++this.workers,
      };
      const dismiss = room > 0 ? spawn(invitation, () => this.lost++) : undefined;
      if (dismiss) this.dismissals.push(dismiss);
      else this.lost++;
    }
  }

  /** Ends the workers. No pass is under way while JavaScript runs here, so none holds a chunk. */
  async stop(): Promise<void> {
    this.leaving ??= Promise.all(this.dismissals.splice(0).map((dismiss) => dismiss())).then(() => {
      this.workers = this.lost = this.workSeen = 0;
      this.control[WORDS.ready] = this.control[WORDS.sleepers] = 0;
      this.leaving = undefined;
    });
    await this.leaving;
  }

  /** Runs a kernel on the arguments p to x, and returns the buffer of its first `count` sums. */
  // prettier-ignore
  run(kernel: SharedKernel, split: Split, count: number, p: number, q: number, r: number, s: number, t: number, u: number, v: number, w: number, x: number): Float64Array {
    if (split.length <= split.grain) kernel.run(0, split.length, this.sumsAddress, p, q, r, s, t, u, v, w, x);
    else this.runChunks(kernel, split, count, [p, q, r, s, t, u, v, w, x]);
    return this.sums;
  }

  private runChunks(kernel: SharedKernel, split: Split, count: number, a: number[]): void {
    const { sums } = this;
    const chunks = Math.ceil(split.length / split.grain);
    this.lightPasses = split.light ? this.lightPasses + 1 : 0;
    if (this.size > 1 && this.lightPasses <= LIGHT_PASSES) this.runTimed(kernel, split, chunks, a);
    else for (let c = 0; c < chunks; c++) this.runChunk(kernel, split, c, a);
    for (let c = 1; c < chunks; c++) {
      for (let j = 0; j < count; j++) sums[j] += sums[c * MAX_SUMS + j];
    }
  }

  private runChunk(
    { run }: SharedKernel,
    { length, grain }: Split,
    chunk: number,
    a: number[],
  ): void {
    const from = chunk * grain;
    const to = Math.min(from + grain, length);
    const out = this.sumsAddress + 8 * chunk * MAX_SUMS;
    run(from, to, out, a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8]);
  }

  /** Runs all chunks, with the workers if they are there and have been keeping up. */
  private runTimed(kernel: SharedKernel, split: Split, chunks: number, a: number[]): void {
    const began = performance.now();
    const threads = began < this.ledger.aloneUntil ? 1 : this.active;
    if (threads === 1) {
      for (let c = 0; c < chunks; c++) this.runChunk(kernel, split, c, a);
    } else {
      this.share(kernel, split, chunks, threads, a, began);
    }
    if (this.workers < this.size - 1) {
      this.workSeen += performance.now() - began;
      if (this.workSeen > WORK_BEFORE_START_MS && startsInBackground()) this.start();
    }
  }

  /** Takes its own chunks, then from the far end those that no worker has begun. */
  private share(
    kernel: SharedKernel,
    split: Split,
    chunks: number,
    threads: number,
    a: number[],
    began: number,
  ): void {
    const free = this.post(kernel, split, chunks, threads, a);
    const own = Math.floor(chunks / threads);
    const posted = performance.now();
    let done = 0;
    try {
      for (let k = 0; k < chunks; k++) {
        const chunk = k < own ? k : chunks - 1 - (k - own);
        const state = WORDS.states + chunk * WORDS.line;
        if (this.control[state] !== free) continue;
        if (Atomics.compareExchange(this.control, state, free, 0) !== free) continue;
        this.runChunk(kernel, split, chunk, a);
        done++;
      }
    } finally {
      const worked = performance.now() - posted;
      this.join(chunks, free);
      this.ledger.record(
        began,
        performance.now(),
        done && worked * Math.min(chunks / done, threads),
      );
    }
  }

  /** Announces a job, and returns the state that marks its free chunks. */
  private post(
    kernel: SharedKernel,
    split: Split,
    chunks: number,
    threads: number,
    a: number[],
  ): number {
    const { control, args } = this;
    this.job = (this.job % 0x3fffffff) + 1;
    const free = 2 * this.job - 1;
    for (let c = 0; c < chunks; c++) control[WORDS.states + c * WORDS.line] = free;
    for (let i = 0; i < 9; i++) args[i] = a[i];
    control[WORDS.chunks] = chunks;
    control[WORDS.threads] = threads;
    control[WORDS.length] = split.length;
    control[WORDS.grain] = split.grain;
    control[WORDS.module] = kernel.module;
    control[WORDS.kernel] = kernel.index;
    Atomics.store(control, WORDS.job, this.job);
    if (Atomics.load(control, WORDS.sleepers) > 0) Atomics.notify(control, WORDS.job);
    return free;
  }

  /** Waits for the chunks that workers took. It spins, since a browser's main thread may not sleep. */
  private join(chunks: number, free: number): void {
    const { control } = this;
    let waitingSince = 0;
    for (let c = 0; c < chunks; c++) {
      const state = WORDS.states + c * WORDS.line;
      // Only after a kernel threw is a chunk still free; nobody may begin it now.
      if (control[state] === free) Atomics.compareExchange(control, state, free, 0);
      for (let spins = 1; Atomics.load(control, state) !== 0; spins++) {
        if (spins % 1024 !== 0) continue;
        waitingSince ||= performance.now();
        if (performance.now() - waitingSince > PATIENCE_MS) this.fail("stopped answering");
      }
    }
    if (control[WORDS.failed]) this.fail("failed");
  }

  private fail(how: string): never {
    this.ledger.aloneUntil = Infinity;
    throw new KrylovError("unavailable", `A worker thread ${how}. Later calls use one thread.`);
  }
}
