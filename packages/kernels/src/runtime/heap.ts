import { KrylovError } from "./error.js";

export const PAGE = 65536;
/** Addresses have 32 bits. */
export const MOST_PAGES = 65536;
/** A cache line: blocks that different threads write never share one. */
const ALIGNMENT = 64;

/** What running out of memory says of who holds it. The first holder sets this, so that a bundle without any leaves it out. */
export const shortageNote: { describe?(): string } = {};

interface Gap {
  start: number;
  end: number;
  next: Gap | undefined;
}

/** The spare bytes let a kernel load a whole SIMD lane at the end of an array. */
const blockSize = (bytes: number): number => Math.ceil((bytes + 16) / ALIGNMENT) * ALIGNMENT;

/**
 * The one WebAssembly memory and its first-fit allocator. The memory is shared even without
 * threads, because only views of shared memory stay valid when it grows.
 */
export class Heap {
  readonly memory: WebAssembly.Memory;
  buffer: ArrayBufferLike;
  /** Each growth makes a new buffer object over the same bytes. */
  readonly buffers = new WeakSet<ArrayBufferLike>();
  bytesInUse = 0;
  /** The bytes that the host reserved. */
  readonly capacity: number;
  /** The cap that the user set, in bytes. */
  cap = Infinity;
  /** The free ranges follow this empty one in order of address. Address 0 stands for "absent". */
  private readonly gaps: Gap;
  /** The size of `buffer`, which is slow to ask for. */
  private reached = 0;

  constructor(maximumPages: number) {
    this.memory = new WebAssembly.Memory({ initial: 16, maximum: maximumPages, shared: true });
    this.buffers.add((this.buffer = this.memory.buffer));
    this.capacity = maximumPages * PAGE;
    this.gaps = {
      start: 0,
      end: 0,
      next: { start: ALIGNMENT, end: this.capacity, next: undefined },
    };
  }

  /** The bytes beyond which no block is handed out. */
  get limit(): number {
    return Math.min(this.capacity, this.cap);
  }

  /** The address of a new block. Its contents are whatever was there before. */
  allocate(bytes: number): number {
    const size = blockSize(bytes);
    let before = this.gaps;
    while (before.next && before.next.end - before.next.start < size) before = before.next;
    const gap = before.next;
    if (!gap || !this.reach(gap.start + size)) throw this.shortage(size, gap);
    const address = gap.start;
    gap.start += size;
    if (gap.start === gap.end) before.next = gap.next;
    this.bytesInUse += size;
    return address;
  }

  /** Frees the block that was allocated for so many bytes. */
  free(address: number, bytes: number): void {
    const end = address + blockSize(bytes);
    this.bytesInUse -= end - address;
    let gap = this.gaps;
    while (gap.next && gap.next.start < address) gap = gap.next;
    const { next } = gap;
    if (gap.end === address) gap.end = end;
    else gap = gap.next = { start: address, end, next };
    if (next?.start !== end) return;
    gap.end = next.end;
    gap.next = next.next;
  }

  /** The error for a block that does not fit. If its `gap` is within the limit, the host refused to grow. */
  private shortage(size: number, gap: Gap | undefined): KrylovError {
    const amount = (bytes: number): string =>
      bytes % 2 ** 30 === 0 ? `${bytes / 2 ** 30} GiB` : `${Math.ceil(bytes / 2 ** 20)} MiB`;
    const end =
      gap && gap.start + size <= this.limit
        ? `the host would not grow beyond ${amount(this.buffer.byteLength)}`
        : this.cap <= this.capacity
          ? `the memoryLimit of configure caps at ${amount(this.cap)}`
          : `ends at ${amount(this.capacity)}${this.capacity < MOST_PAGES * PAGE ? " here" : ""}`;
    const piece = this.bytesInUse + size <= this.limit && !gap ? " in one piece" : "";
    const message =
      `WebAssembly memory, which ${end}, cannot hold ${amount(size)} more${piece} than the ` +
      `${amount(this.bytesInUse)} in use.${shortageNote.describe?.() ?? ""} You can choose a method that stores ` +
      'less, or call configure({ backend: "js" }), which is slower and has no such limit.';
    return new KrylovError("out-of-memory", message);
  }

  /** Grows the memory to `end` bytes, and further if it can, since each growth stops all threads. */
  private reach(end: number): boolean {
    if (end > this.limit) return false;
    if (end <= this.reached) return true;
    const missing = Math.ceil((end - (this.reached = this.buffer.byteLength)) / PAGE);
    if (missing <= 0) return true;
    const spare = Math.floor(Math.min(end / 2, this.limit - end) / PAGE);
    for (const pages of [missing + spare, missing]) {
      try {
        this.memory.grow(pages);
        this.buffers.add((this.buffer = this.memory.buffer));
        return true;
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
      }
    }
    return false;
  }
}
