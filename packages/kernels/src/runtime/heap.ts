import { KrylovError } from "./error.js";

const PAGE = 65536;
/** A cache line: blocks that different threads write never share one. */
const ALIGNMENT = 64;

interface Gap {
  start: number;
  end: number;
}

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
  /** Free ranges in order of address. Address 0 is never handed out: it stands for "absent". */
  private readonly gaps: Gap[];
  private readonly sizes = new Map<number, number>();

  constructor(maximumPages: number) {
    this.memory = new WebAssembly.Memory({ initial: 16, maximum: maximumPages, shared: true });
    this.buffers.add((this.buffer = this.memory.buffer));
    this.gaps = [{ start: ALIGNMENT, end: maximumPages * PAGE }];
  }

  /** The address of a new block. Its contents are whatever was there before. */
  allocate(bytes: number): number {
    // The spare bytes let a kernel load a whole SIMD lane at the end of an array.
    const size = Math.ceil((bytes + 16) / ALIGNMENT) * ALIGNMENT;
    const index = this.gaps.findIndex((gap) => gap.end - gap.start >= size);
    if (index < 0 || !this.reach(this.gaps[index].start + size)) {
      const megabytes = (count: number): number => Math.ceil(count / 2 ** 20);
      throw new KrylovError(
        "out-of-memory",
        `WebAssembly memory, which ends at 4 GiB, cannot hold ${megabytes(size)} MiB more than the ` +
          `${megabytes(this.bytesInUse)} MiB in use. Call configure({ backend: "js" }), or choose ` +
          "a method that stores less.",
      );
    }
    const gap = this.gaps[index];
    const address = gap.start;
    gap.start += size;
    if (gap.start === gap.end) this.gaps.splice(index, 1);
    this.sizes.set(address, size);
    this.bytesInUse += size;
    return address;
  }

  free(address: number): void {
    const size = this.sizes.get(address);
    if (size === undefined) return;
    this.sizes.delete(address);
    this.bytesInUse -= size;

    const { gaps } = this;
    let index = gaps.findIndex((gap) => gap.start > address);
    if (index < 0) index = gaps.length;
    const freed = { start: address, end: address + size };
    if (gaps[index]?.start === freed.end) freed.end = gaps.splice(index, 1)[0].end;
    if (index > 0 && gaps[index - 1].end === freed.start) gaps[index - 1].end = freed.end;
    else gaps.splice(index, 0, freed);
  }

  /** Grows the memory to `end` bytes, and further if it can, since each growth stops all threads. */
  private reach(end: number): boolean {
    const missing = Math.ceil((end - this.buffer.byteLength) / PAGE);
    if (missing <= 0) return true;
    for (const pages of [missing + Math.ceil(end / PAGE / 2), missing]) {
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
