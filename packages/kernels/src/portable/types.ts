// A kernel that has no use for SIMD is written once, with these types and functions. TypeScript runs
// that source as the twin. AssemblyScript compiles it too, and finds assembly/lib/portable.ts in
// place of this file.
//
// Such a source keeps to what both languages share: plain functions, loops and indexing, with no
// closures, objects or allocation. A variable that starts as `0` is an integer unless it is declared
// a `number`, a quotient of integers is rounded towards zero only in WebAssembly, and the index of a
// compound assignment is evaluated twice.

/** A 32-bit integer. */
export type int = number;
export type Bytes = Uint8Array;
export type Ints = Int32Array;
export type Doubles = Float64Array;

/** The arrays of a matrix in compressed rows, as one argument. */
export type Rows = readonly [pointers: Ints, columns: Ints, values: Doubles];

export function pointersOf(matrix: Rows): Ints {
  return matrix[0];
}

export function columnsOf(matrix: Rows): Ints {
  return matrix[1];
}

export function valuesOf(matrix: Rows): Doubles {
  return matrix[2];
}

/** 1 for true and 0 for false, without a branch. */
export function bit(condition: boolean): int {
  return condition ? 1 : 0;
}

export function least(a: int, b: int): int {
  return a < b ? a : b;
}

export function most(a: int, b: int): int {
  return a > b ? a : b;
}

/** The larger of two numbers, and b if either is NaN. Math.max is slow in WebAssembly. */
export function larger(a: number, b: number): number {
  return a > b ? a : b;
}

/** Rounds towards zero. */
export function whole(x: number): int {
  return x | 0;
}

/** The low 32 bits of a·b. */
export function wrappedProduct(a: int, b: int): int {
  return Math.imul(a, b);
}

/** The natural logarithm of a finite x ≥ 0. */
export function log(x: number): number {
  return Math.log(x);
}
