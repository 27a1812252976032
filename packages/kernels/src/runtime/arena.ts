import type { ArrayType, Backend } from "./backend.js";
import { currentBackend } from "./configure.js";
import type { Family, Kernels, NumberArray } from "./family.js";

/**
 * Owns the arrays of one piece of work, and frees them together. Kernels take only arrays that an
 * arena gave out, or parts of them.
 */
export class Arena {
  readonly backend: Backend;
  private readonly owned: NumberArray[] = [];

  constructor(backend: Backend = currentBackend()) {
    this.backend = backend;
  }

  /** The kernels of a family, on this arena's backend. */
  kernels<F extends Family>(family: F): Kernels<F> {
    return this.backend.load(family);
  }

  /** A new array with unspecified contents. */
  allocate<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    return this.own(this.backend.allocate(type, length));
  }

  /** A new array of zeros. */
  float64(length: number): Float64Array {
    return this.own(this.backend.zeros<Float64Array>(Float64Array, length));
  }

  /** A new array of zeros. */
  int32(length: number): Int32Array {
    return this.own(this.backend.zeros<Int32Array>(Int32Array, length));
  }

  /** A copy that kernels may change. */
  copy<T extends NumberArray>(source: T): T {
    const array = this.allocate(source.constructor as ArrayType<T>, source.length);
    array.set(source);
    return array;
  }

  /** The same numbers for kernels to read: the array itself where they can reach it, else a copy. */
  hold<T extends NumberArray>(source: T): T {
    if (!this.backend.holds(source)) return this.copy(source);
    // A new view, so that releasing it never frees the source.
    return source.subarray() as T;
  }

  /** Frees arrays before the rest. They must not be used again. */
  release(...arrays: readonly NumberArray[]): void {
    for (const array of arrays) if (this.disown(array)) this.backend.free(array);
  }

  /** Makes another arena of the same backend the owner of arrays. */
  give(heir: Arena, ...arrays: readonly NumberArray[]): void {
    for (const array of arrays) if (this.disown(array)) heir.own(array);
  }

  /** Frees every array. */
  dispose(): void {
    for (let array; (array = this.owned.pop());) this.backend.free(array);
  }

  private own<T extends NumberArray>(array: T): T {
    this.owned.push(array);
    return array;
  }

  /** False if the array is not this arena's. The search starts at the newest, which usually go first. */
  private disown(array: NumberArray): boolean {
    const { owned } = this;
    let index = owned.length - 1;
    while (index >= 0 && owned[index] !== array) index--;
    if (index < 0) return false;
    owned[index] = owned[owned.length - 1];
    owned.pop();
    return true;
  }
}

/** Runs `task` with an arena that is freed afterwards, even if the task throws. */
export function withArena<T>(task: (arena: Arena) => T, backend?: Backend): T {
  const arena = new Arena(backend);
  try {
    return task(arena);
  } finally {
    arena.dispose();
  }
}
