import { KrylovError } from "./error.js";
import { MAX_CHUNKS, MAX_SUMS } from "./family.js";
import type { Split } from "./family.js";
import { roomForWorkers } from "./host.js";
import { Ledger } from "./ledger.js";
import { spawn, startsInBackground } from "./spawn.js";
import type { Dismiss } from "./spawn.js";
import type { SharedKernel, Team } from "./team.js";
import { WORDS } from "./worker.js";

/** Starting a worker costs tens of milliseconds, so it waits until that much work has been seen. */
const WORK_BEFORE_START_MS = 30;
/** A pass of so many chunks has a million entries, and shows that such work is to come. */
const LARGE_PASS = 32;
/** Light passes stay shared for this long after a heavy one, so that each thread keeps its rows. */
const LIGHT_PASSES = 16;
const PATIENCE_MS = 120_000;

/**
 * Shares the chunks of a split kernel between the calling thread and workers. Each thread starts
 * on the same chunks in every pass, which keeps its data in its cache, and then takes what others
 * have not begun.
 */
export class Crew {
  private workers = 0;
  private readonly dismissals: Dismiss[] = [];
  /** Workers that are told to end may not have gone yet, and new ones wait for that. */
  private leaving?: Promise<unknown>;
  private lost = 0;
  private job = 0;
  private workSeen = 0;
  private lightPasses = LIGHT_PASSES;
  private readonly ledger = new Ledger();
  private readonly team: Team;
  private readonly control: Int32Array;
  private readonly args: Float64Array;

  constructor(team: Team) {
    const { heap } = (this.team = team);
    const words = WORDS.states + MAX_CHUNKS * WORDS.line;
    const control = heap.allocate(4 * words);
    this.control = new Int32Array(heap.buffer, control, words).fill(0);
    this.args = new Float64Array(heap.buffer, control + 4 * WORDS.args, 12);
  }

  /** The threads that take part now, the caller included. */
  get active(): number {
    return this.leaving ? 1 : Math.min(this.team.size, 1 + this.control[WORDS.ready]);
  }

  /** Whether a worker is still on its way. */
  get starting(): boolean {
    return Atomics.load(this.control, WORDS.ready) + this.lost < this.workers;
  }

  /** Starts the missing workers. Each joins in when it is ready; nobody waits for it. */
  start(): void {
    if (this.leaving) return;
    for (let room = roomForWorkers(); this.workers < this.team.size - 1; room--) {
      const invitation = {
        memory: this.team.heap.memory,
        words: WORDS,
        control: this.control.byteOffset,
        sums: this.team.sumsAddress,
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

  /** Notes a pass of several chunks, and tells whether it is one to share. */
  takes({ light }: Split): boolean {
    this.lightPasses = light ? this.lightPasses + 1 : 0;
    return this.team.size > 1 && this.lightPasses <= LIGHT_PASSES;
  }

  /** Runs all chunks, with the workers if they are there and have been keeping up. */
  run(kernel: SharedKernel, split: Split, chunks: number, a: number[]): void {
    const began = performance.now();
    const threads = began < this.ledger.aloneUntil ? 1 : this.active;
    if (threads === 1) this.team.runAlone(kernel, split, chunks, a);
    else this.share(kernel, split, chunks, threads, a, began);
    if (this.workers < this.team.size - 1) {
      this.workSeen += performance.now() - began;
      const isDue = this.workSeen > WORK_BEFORE_START_MS || chunks >= LARGE_PASS;
      if (isDue && startsInBackground()) this.start();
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
        this.team.runChunk(kernel, split, chunk, a);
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
