import { splitRange } from "@krylov/kernels";
import type { Arena, Kernels, Split } from "@krylov/kernels";
import { accumulate, project, transform } from "@krylov/kernels/basis";
import { vectorKernels } from "@krylov/kernels/vector";
import { imaginaryPart, realPart } from "../complex.js";
import type { Complex, Scalar } from "../complex.js";
import type { Field } from "../operator/types.js";
import { randomAt } from "../random.js";
import { alone } from "./communicator.js";
import type { Communicator, Share } from "./communicator.js";

/** A long vector that a space gave out. A method passes it around, and never reads its entries. */
export type Vector = Float64Array;

/** direction ← keep·direction + a·u + b·v, and then x ← x + step·direction. */
export interface ThreeTermStep {
  readonly direction: Vector;
  readonly keep: number;
  /** The terms [a, u] and, if there is a second, [b, v]. */
  readonly add: readonly [readonly [number, Vector], (readonly [number, Vector])?];
  readonly x: Vector;
  readonly step: number;
}

/** Sums of squares between these have lost nothing to underflow or overflow. */
const SAFE_SQUARES = [1e-270, 1e300];

/**
 * Everything a method may do with long vectors. Going through it gives the method SIMD, threads
 * and MPI. A result may be written over any of the operands, unless a method says otherwise.
 */
export class VectorSpace {
  readonly arena: Arena;
  /** The entries of a whole vector. */
  readonly dimension: number;
  readonly field: Field;
  /** The doubles in an entry, and in a coefficient of `project` and `accumulate`. */
  readonly width: 1 | 2;
  readonly share: Share;
  readonly communicator: Communicator;
  /** The doubles that this process holds of a vector. */
  readonly length: number;
  private readonly split: Split;
  private readonly kernels: Kernels<typeof vectorKernels>;
  private coefficients?: Float64Array;

  constructor(
    arena: Arena,
    dimension: number,
    field: Field = "real",
    share: Share = { offset: 0, count: dimension },
    communicator: Communicator = alone,
  ) {
    this.arena = arena;
    this.dimension = dimension;
    this.field = field;
    this.width = field === "complex" ? 2 : 1;
    this.share = share;
    this.communicator = communicator;
    this.length = this.width * share.count;
    this.split = splitRange(this.length);
    this.kernels = arena.kernels(vectorKernels);
  }

  /** The same space, with its new vectors owned by another arena. */
  within(arena: Arena): VectorSpace {
    return new VectorSpace(arena, this.dimension, this.field, this.share, this.communicator);
  }

  /** A new zero vector. It is freed when the solve ends. */
  create(): Vector {
    return this.arena.float64(this.length);
  }

  /** A new vector with these entries: a copy of a vector, or of this process's share of an array. */
  from(entries: ArrayLike<number>): Vector {
    const x = this.arena.allocate<Float64Array>(Float64Array, this.length);
    x.set(entries);
    return x;
  }

  /** Frees vectors early. */
  release(...vectors: readonly Vector[]): void {
    this.arena.release(...vectors);
  }

  /** An ordinary array with this process's entries, for the caller to keep. */
  toArray(x: Vector): Float64Array {
    return new Float64Array(x);
  }

  /** x = 0 */
  zero(x: Vector): void {
    x.fill(0);
  }

  /** out = x */
  copy(out: Vector, x: Vector): void {
    if (out !== x) this.kernels.scale(this.split, 0, out, 1, x);
  }

  /** Fills x uniformly on (−½, ½). The entries depend on the seed, and not on the processes. */
  randomize(x: Vector, seed: number): void {
    const first = this.width * this.share.offset;
    for (let i = 0; i < x.length; i++) x[i] = randomAt(seed, first + i) - 0.5;
  }

  /** Re(xᴴy): the inner product for methods whose scalars are real. */
  dot(x: Vector, y: Vector): number {
    return this.reduce(this.kernels.dot(this.split, 1, x, y));
  }

  /** xᴴy */
  inner(x: Vector, y: Vector): Complex {
    if (this.width === 1) return { re: this.dot(x, y), im: 0 };
    const sums = this.kernels.dotComplex(this.split, 2, x, y);
    this.communicator.sum(sums, 2);
    return { re: sums[0], im: sums[1] };
  }

  /** ‖x‖₂, safe from overflow and underflow. Pass `squares` if a fused pass already gave x·x. */
  norm(x: Vector, squares: number = this.dot(x, x)): number {
    if (squares > SAFE_SQUARES[0] && squares < SAFE_SQUARES[1]) return Math.sqrt(squares);
    const largest = this.largest(x);
    if (largest === 0 || !Number.isFinite(largest)) return largest;
    const factor = largest > 1 ? 2 ** -600 : 2 ** 600;
    const scaled = this.create();
    const scaledSquares = this.combineDot(scaled, factor, x, 0, x, scaled);
    this.release(scaled);
    return Math.sqrt(scaledSquares) / factor;
  }

  /** The largest magnitude among the doubles of x, or NaN if one of them is NaN. */
  largest(x: Vector): number {
    return this.communicator.max(this.kernels.largest(x.length, x));
  }

  /** out = a·x */
  scale(out: Vector, a: Scalar, x: Vector): void {
    if (imaginaryPart(a) === 0) this.kernels.scale(this.split, 0, out, realPart(a), x);
    else this.combine(out, a, x, 0, x);
  }

  /** y += a·x */
  axpy(y: Vector, a: Scalar, x: Vector): void {
    this.combine(y, a, x, 1, y);
  }

  /** out = a·x + b·y */
  combine(out: Vector, a: Scalar, x: Vector, b: Scalar, y: Vector): void {
    const aIm = imaginaryPart(a);
    const bIm = imaginaryPart(b);
    // In a real space a NaN may have spread to the imaginary parts.
    if (this.width === 1 || (aIm === 0 && bIm === 0)) {
      this.kernels.combine(this.split, 0, out, realPart(a), x, realPart(b), y);
    } else {
      this.kernels.combineComplex(this.split, 0, out, realPart(a), aIm, x, realPart(b), bIm, y);
    }
  }

  /** out = a·x + b·y, and then Re(outᴴw), in one pass. With w = out it gives ‖out‖². */
  combineDot(out: Vector, a: Scalar, x: Vector, b: Scalar, y: Vector, w: Vector): number {
    if (imaginaryPart(a) === 0 && imaginaryPart(b) === 0) {
      return this.reduce(
        this.kernels.combineDot(this.split, 1, out, realPart(a), x, realPart(b), y, w),
      );
    }
    this.combine(out, a, x, b, y);
    return this.dot(out, w);
  }

  /** y += a·x, and then ‖y‖, in one pass. */
  axpyNorm(y: Vector, a: Scalar, x: Vector): number {
    return this.norm(y, this.combineDot(y, a, x, 1, y, y));
  }

  /** out = a·x + b·y + c·z. With complex coefficients, out may be x or y but not z. */
  combineThree(
    out: Vector,
    a: Scalar,
    x: Vector,
    b: Scalar,
    y: Vector,
    c: Scalar,
    z: Vector,
  ): void {
    if (imaginaryPart(a) === 0 && imaginaryPart(b) === 0 && imaginaryPart(c) === 0) {
      this.kernels.combineThree(this.split, 0, out, realPart(a), x, realPart(b), y, realPart(c), z);
    } else {
      this.combine(out, a, x, b, y);
      this.axpy(out, c, z);
    }
  }

  /** x += a·p, and then p = z + b·p, in one pass: a step along a direction, and the next one. */
  advance(x: Vector, a: Scalar, p: Vector, b: Scalar, z: Vector): void {
    if (imaginaryPart(a) === 0 && imaginaryPart(b) === 0) {
      this.kernels.advance(this.split, 0, x, realPart(a), p, realPart(b), z);
    } else {
      this.axpy(x, a, p);
      this.combine(p, 1, z, b, p);
    }
  }

  /** A three-term direction and a step along it, in one pass. */
  recur(terms: ThreeTermStep): void;
  /** The same as p = a·u + b·v + c·p, and then x += t·p. */
  recur(
    p: Vector,
    a: number,
    u: Vector,
    b: number,
    v: Vector,
    c: number,
    x: Vector,
    t: number,
  ): void;
  recur(
    ...args: [ThreeTermStep] | [Vector, number, Vector, number, Vector, number, Vector, number]
  ): void {
    if (args.length === 8) return void this.kernels.recur(this.split, 0, ...args);
    const { direction, keep, add, x, step } = args[0];
    const first = add[0];
    const second = add[1] ?? [0, first[1]];
    this.kernels.recur(
      this.split,
      0,
      direction,
      first[0],
      first[1],
      second[0],
      second[1],
      keep,
      x,
      step,
    );
  }

  /** x += a·p + b·v, and then p = c·p + d·v, in one pass: a step in a plane, and the direction left over. */
  advancePair(x: Vector, a: number, b: number, p: Vector, c: number, d: number, v: Vector): void {
    this.kernels.advancePair(this.split, 0, x, a, b, p, c, d, v);
  }

  /** h = Vᴴw, in one reduction. `h` is an ordinary array, interleaved in a complex space. */
  project(
    basis: readonly Vector[],
    w: Vector,
    h: Float64Array = new Float64Array(this.width * basis.length),
  ): Float64Array {
    project(this.arena, this.width, basis, w, h);
    this.communicator.sum(h, this.width * basis.length);
    return h;
  }

  /**
   * w += factor·V·c, and then ‖w‖. w may not be in V.
   *
   * @param width 1 for real coefficients in a complex space, whose default is interleaved ones.
   */
  accumulate(
    w: Vector,
    factor: number,
    basis: readonly Vector[],
    c: ArrayLike<number>,
    width: number = this.width,
  ): number {
    if (basis.length === 0) return this.norm(w);
    this.coefficients ??= this.arena.float64(256);
    const squares = accumulate(this.arena, width, basis, c, factor, w, this.coefficients);
    return this.norm(w, this.total(squares));
  }

  /** out = V·Q for a real Q, stored by columns with `basis.length` rows. `out` may be part of V. */
  transform(out: readonly Vector[], basis: readonly Vector[], q: Float64Array): void {
    transform(this.arena, basis, q, out);
  }

  /** The sum over all processes of each one's `share` of a reduction. */
  total(share: number): number {
    return this.communicator === alone ? share : this.reduce(Float64Array.of(share));
  }

  private reduce(sums: Float64Array): number {
    this.communicator.sum(sums, 1);
    return sums[0];
  }
}
