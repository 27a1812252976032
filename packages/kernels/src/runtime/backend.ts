import type { Family, Kernels, NumberArray } from "./family.js";

/** `"wasm"` is WebAssembly SIMD with threads; `"js"` is its plain twin. */
export type BackendName = "wasm" | "js";

/** The constructor of a typed array. */
export interface ArrayType<T extends NumberArray> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

/** A place where arrays live, and the kernels that work on them. */
export interface Backend {
  readonly name: BackendName;
  /** A new array with unspecified contents. */
  allocate<T extends NumberArray>(type: ArrayType<T>, length: number): T;
  /** A new array of zeros. */
  zeros<T extends NumberArray>(type: ArrayType<T>, length: number): T;
  free(array: NumberArray): void;
  /** Whether kernels can use this array as it is. */
  holds(array: NumberArray): boolean;
  load<F extends Family>(family: F): Kernels<F>;
}
