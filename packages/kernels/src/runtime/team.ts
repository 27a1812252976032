import { MAY_BE_NODE } from "../target.js";
import { Crew } from "./crew.js";
import { MAX_CHUNKS, MAX_SUMS } from "./family.js";
import type { Split } from "./family.js";
import type { Heap } from "./heap.js";
import type { Export } from "./worker.js";

/** A split kernel, and the numbers by which a worker finds its own instance of it. */
export interface SharedKernel {
  readonly run: Export;
  readonly module: number;
  readonly index: number;
}

/** Runs the chunks of a split kernel. Sums are added by chunk, so the bits do not depend on who did what. */
export class Team {
  /** The threads wanted, the caller included. */
  size = 1;
  /** The workers. A browser has none until it asks for them. */
  crew?: Crew;
  readonly heap: Heap;
  readonly sumsAddress: number;
  private readonly sums: Float64Array;

  constructor(heap: Heap) {
    this.heap = heap;
    this.sumsAddress = heap.allocate(8 * MAX_CHUNKS * MAX_SUMS);
    this.sums = new Float64Array(heap.buffer, this.sumsAddress, MAX_CHUNKS * MAX_SUMS);
    if (MAY_BE_NODE) this.crew = new Crew(this);
  }

  /** Leaves a module in the shared memory, where a worker can fetch it without an event loop. */
  publish(bytes: Uint8Array): number {
    const address = this.heap.allocate(4 + bytes.length);
    new Uint32Array(this.heap.buffer, address, 1)[0] = bytes.length;
    new Uint8Array(this.heap.buffer, address + 4).set(bytes);
    return address;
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
    if (this.crew?.takes(split)) this.crew.run(kernel, split, chunks, a);
    else this.runAlone(kernel, split, chunks, a);
    for (let c = 1; c < chunks; c++) {
      for (let j = 0; j < count; j++) sums[j] += sums[c * MAX_SUMS + j];
    }
  }

  runChunk({ run }: SharedKernel, { length, grain }: Split, chunk: number, a: number[]): void {
    const from = chunk * grain;
    const to = Math.min(from + grain, length);
    const out = this.sumsAddress + 8 * chunk * MAX_SUMS;
    run(from, to, out, a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8]);
  }

  runAlone(kernel: SharedKernel, split: Split, chunks: number, a: number[]): void {
    for (let c = 0; c < chunks; c++) this.runChunk(kernel, split, c, a);
  }
}
