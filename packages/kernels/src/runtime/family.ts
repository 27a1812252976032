/** The arrays that kernels work on. */
export type NumberArray =
  Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;

/**
 * A serial kernel takes up to 12 arguments, and a split one up to 9 after `sums`. WebAssembly gets a typed array as its address, a list of
 * vectors as the address of a table of addresses, a boolean as 0 or 1, and `undefined` as 0.
 */
export type Argument = number | boolean | NumberArray | readonly Float64Array[] | undefined;

/** How the range 0…length of a split kernel is cut. The cut never depends on the threads. */
export interface Split {
  readonly length: number;
  /** The length of every chunk but the last. */
  readonly grain: number;
  /** Too little work to wake other threads for. They share it only between heavier passes. */
  readonly light?: boolean;
}

type SerialTwin = (...args: never[]) => unknown;
type SplitTwin = (from: number, to: number, sums: Float64Array, ...args: never[]) => void;

/**
 * Kernels that exist twice, under the same names and with the same parameters: in a WebAssembly
 * module, and as plain TypeScript twins.
 */
export interface Family {
  /** The module, in base64 or as scripts/build-wasm.mjs writes it. */
  readonly binary: string;
  /** Kernels that one thread runs whole. */
  readonly serial?: Readonly<Record<string, SerialTwin>>;
  /**
   * Kernels that do the part `from`…`to` of a range, so that threads can share it, and store that
   * part's share of each reduction in `sums`, whose 256 numbers also serve it as scratch.
   */
  readonly split?: Readonly<Record<string, SplitTwin>>;
  /** Split kernels that lay data out for SIMD, which the twins have no use for. */
  readonly splitWithoutTwin?: readonly string[];
}

/**
 * A split kernel as its caller sees it. It returns the first `count` reductions, added over the
 * chunks in a fixed order, in a buffer that the next call overwrites.
 */
export type SplitKernel<Twin> = Twin extends (
  from: number,
  to: number,
  sums: Float64Array,
  ...args: infer Rest
) => void
  ? (split: Split, count: number, ...args: Rest) => Float64Array
  : never;

/** The kernels of a family, on one backend. */
export type Kernels<F extends Family> = F["serial"] & {
  readonly [Name in keyof F["split"]]: SplitKernel<F["split"][Name]>;
};

/** The most chunks in a split. */
export const MAX_CHUNKS = 64;
/** The most reductions in one call of a split kernel. */
export const MAX_SUMS = 256;
/** The most vectors in the lists passed to one call. */
export const MAX_VECTORS = 16384;

/** The multiplications in a small chunk. A shorter pass is halved only to stay near a product's rows. */
const CHUNK_WORK = 4096;
/** Below this many, moving the vectors between the cores' caches can cost more than threads save. */
const HEAVY_WORK = 50_000;

/** How many chunks to cut `work` multiplications into: a power of two that grows as its root. */
export function chunkCount(work: number): number {
  if (work < 2 * CHUNK_WORK) return work < CHUNK_WORK / 2 ? 1 : 2;
  return Math.min(MAX_CHUNKS, 2 ** Math.ceil(Math.log2(work / CHUNK_WORK) / 2));
}

/** Cuts a range whose items cost `weight` multiplications each. Chunks start at multiples of 8. */
export function splitRange(length: number, weight: number = 1): Split {
  const work = length * weight;
  const grain = 8 * Math.max(1, Math.ceil(length / chunkCount(work) / 8));
  return { length, grain, light: work < HEAVY_WORK };
}
