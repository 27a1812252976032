import type { Arena, CsrData } from "@krylov/core";

/**
 * Saves the results of a set-up from the arena in which they were made. With a `home` they move there.
 * Otherwise they are copied to ordinary arrays, which takes as long as a dozen products with them.
 */
export class Keeper {
  private readonly home?: Arena;
  private readonly given: (Int32Array | Float64Array)[] = [];

  constructor(home?: Arena) {
    this.home = home;
  }

  /** The first `length` numbers of an array that the arena owns. */
  array<T extends Int32Array | Float64Array>(
    arena: Arena,
    array: T,
    length: number = array.length,
  ): T {
    if (this.home?.backend !== arena.backend) return array.slice(0, length) as T;
    arena.give(this.home, array);
    this.given.push(array);
    return array.subarray(0, length) as T;
  }

  /** A matrix whose arrays the arena owns. They may be longer than its entries. */
  matrix(arena: Arena, A: CsrData): CsrData {
    const count = A.rowPointers[A.rows];
    return {
      ...A,
      rowPointers: this.array(arena, A.rowPointers),
      columnIndices: this.array(arena, A.columnIndices, count),
      values: this.array(arena, A.values, A.field === "complex" ? 2 * count : count),
    };
  }

  /** Frees what has moved to the home. */
  release(): void {
    this.home?.release(...this.given.splice(0));
  }
}
