import { splitRange, withArena } from "@krylov/kernels";
import type { Arena, Kernels } from "@krylov/kernels";
import { inChunks } from "@krylov/kernels/portable";
import { sparseKernels } from "@krylov/kernels/sparse";
import { unitKernels } from "@krylov/kernels/units";
import { vectorKernels } from "@krylov/kernels/vector";
import type { SpaceOperator } from "../space/space-operator.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { DistributedEntries } from "./distributed.js";
import { diagonalPlaces, Inspection } from "./inspect.js";
import type { CsrData, LinearOperator } from "./types.js";

/** Smaller rows count as this small, so that their weights cannot overflow. */
const LEAST_SIZE = 1e-290;
/** Rows or columns whose sizes differ by less than this hide little of each other. */
const UNEVEN = 16;
/** Columns whose sizes agree within this factor form a class. */
const CLASS_WIDTH = 8;
/** An entry that exceeds its row's diagonal by more than this shows a change of unit between unknowns. */
const LOPSIDED = 4;

/** What the columns tell of the units of the unknowns. */
interface Classes {
  /** The class of each column. */
  readonly of: Int32Array;
  readonly count: number;
  /** By how much the units may differ within a class, and over all. */
  readonly within: number;
  readonly overall: number;
}

/** The sizes of the rows and columns of a square matrix, in the driver's units. Each is formed on first use. */
export class Scales {
  /** This process's rows, with its own columns first. */
  readonly rows: CsrData;
  private readonly arena: Arena;
  readonly space: VectorSpace;
  /** What brings the stored entries into the driver's units. */
  readonly factor: number;
  private readonly shift: number;
  private readonly distributed?: DistributedEntries;
  private readonly known: {
    weights?: Vector;
    rowSpread?: number;
    diagonal?: Vector;
    columns?: Vector;
    classes?: Classes | null;
  } = {};

  private constructor(
    arena: Arena,
    rows: CsrData,
    space: VectorSpace,
    factor: number,
    shift: number,
    distributed?: DistributedEntries,
  ) {
    this.arena = arena;
    this.rows = rows;
    this.space = space;
    this.factor = factor;
    this.shift = factor * Math.abs(shift);
    this.distributed = distributed;
  }

  /** The scales of 2⁻ᵉ·(source − shift·I), unless its entries are unknown. */
  static of(
    arena: Arena,
    source: LinearOperator,
    { A, exponent }: { A: SpaceOperator; exponent: number },
    shift: number,
  ): Scales | undefined {
    const { distributed } = source;
    const rows = source instanceof Inspection ? source : distributed?.rows(arena);
    return rows && new Scales(arena, rows, A.range, 2 ** -exponent, shift, distributed);
  }

  get kernels(): Kernels<typeof unitKernels> {
    return this.arena.kernels(unitKernels);
  }

  /** For each double of b, the reciprocal of the largest entry in its row, or zero if there is none. */
  get rowWeights(): Vector {
    if (this.known.weights) return this.known.weights;
    const { arena, space, factor, shift } = this;
    const { rows, rowPointers, values } = this.rows;
    const weights = arena.allocate<Float64Array>(Float64Array, space.length);
    const split = splitRange(rows, 1 + values.length / (rows || 1));
    const { rowWeights } = arena.kernels(sparseKernels);
    rowWeights(split, 0, rowPointers, values, space.width, factor, shift, LEAST_SIZE, weights);
    return (this.known.weights = weights);
  }

  /** Whether some rows are much larger than others. */
  get hasUnevenRows(): boolean {
    return (
      (this.known.rowSpread ??= this.extremes(this.rowWeights, this.space.width).spread) > UNEVEN
    );
  }

  /** Whether the matrix suggests that some unknowns are in other units than the rest. */
  get hasUnevenUnknowns(): boolean {
    return this.classes !== null;
  }

  /** The size of each diagonal entry, without the shift and in the caller's units. */
  get diagonal(): Vector {
    if (this.known.diagonal) return this.known.diagonal;
    const { arena, rows, space } = this;
    const sizes = arena.allocate<Float64Array>(Float64Array, rows.rows);
    this.kernels.sizesAt(
      rows.rows,
      arena.hold(diagonalPlaces(rows)),
      rows.values,
      space.width,
      sizes,
    );
    return (this.known.diagonal = sizes);
  }

  /** The sum of the sizes in each of this process's columns, likewise. */
  get columnSums(): Vector {
    if (this.known.columns) return this.known.columns;
    const { cols, columnIndices, values } = this.rows;
    const sums = this.arena.float64(cols);
    inChunks(columnIndices.length, 1, (from, to) =>
      this.kernels.addColumns(from, to, columnIndices, values, this.space.width, sums),
    );
    return (this.known.columns = this.distributed
      ? this.arena.copy(this.distributed.fold(sums))
      : sums);
  }

  /** ‖r‖ with each entry divided by the size of its row. */
  scaledNorm(r: Vector): number {
    const { space } = this;
    const scaled = space.arena.allocate<Float64Array>(Float64Array, space.length);
    this.multiply(scaled, this.rowWeights, r);
    const norm = space.norm(scaled);
    space.release(scaled);
    return norm;
  }

  /** out = d·x, entry by entry */
  multiply(out: Vector, d: Vector, x: Vector): void {
    this.arena.kernels(vectorKernels).multiplyDot(splitRange(x.length), 0, out, d, x);
  }

  /** out = |A|·|x| + |b|: the size of the terms of each equation, whose rounding is ε times as large. */
  termSizes(out: Vector, x: Vector, b: Vector): void {
    const { rows, rowPointers, columnIndices, values } = this.rows;
    const { factor, shift, space } = this;
    withArena((arena) => {
      const whole = this.distributed ? arena.hold(this.distributed.extend(x)) : x;
      inChunks(rows, 1 + values.length / (rows || 1), (from, to) =>
        this.kernels.absoluteProduct(
          from,
          to,
          rowPointers,
          columnIndices,
          values,
          space.width,
          factor,
          shift,
          whole,
          b,
          out,
        ),
      );
    }, this.arena.backend);
  }

  /**
   * The size against which to judge the error of each unknown, for a matrix with uneven unknowns. An
   * unknown may be tiny because of its unit or because the solution decays there, and only in the first
   * case should it count. So |xⱼ| is raised to the largest of the unknowns that seem to share its unit.
   */
  unknownSizes(out: Vector, x: Vector): void {
    const { space, kernels } = this;
    const { of, count, within, overall } = this.classes as Classes;
    const floors = this.arena.float64(count);
    kernels.classPeaks(of.length, space.width, of, x, floors);
    floors.set(floors.map((peak) => space.communicator.max(peak)));
    const lowest = Math.max(...floors) / overall;
    floors.set(floors.map((peak) => Math.max(peak / within, lowest)));
    kernels.raiseToFloors(of.length, space.width, of, floors, x, out);
    this.arena.release(floors);
  }

  /** The largest |xᵢ/yᵢ|, where 0/0 counts as 0. */
  largestRatio(x: Vector, y: Vector): number {
    return this.space.communicator.max(this.kernels.largestRatio(x.length, x, y));
  }

  private extremes(sizes: Vector, stride: number): { least: number; spread: number } {
    const { communicator } = this.space;
    const count = this.rows.rows;
    const least = -communicator.max(-this.kernels.smallestPositive(count, stride, sizes, Infinity));
    const most = this.space.largest(sizes.subarray(0, stride * count));
    return { least, spread: Math.min(most / least, Number.MAX_VALUE) };
  }

  /**
   * Unknowns in other units have columns of another size, unless their rows were scaled the other way.
   * Even then, where two units meet, a row has an entry far above its diagonal.
   */
  private get classes(): Classes | null {
    if (this.known.classes !== undefined) return this.known.classes;
    const { arena, rows, space, kernels } = this;
    const n = rows.rows;
    const isLikeRows =
      rows instanceof Inspection ? rows.isHermitian : this.distributed?.isHermitian();
    if (isLikeRows && !this.hasUnevenRows) return (this.known.classes = null);
    // The reciprocals of the sizes make the same classes.
    const [sizes, stride] = isLikeRows ? [this.rowWeights, space.width] : [this.columnSums, 1];
    const { least, spread } = this.extremes(sizes, stride);
    const lopsided = this.lopsidedness();
    if (!(spread > UNEVEN) && lopsided <= LOPSIDED) return (this.known.classes = null);

    const count = 1 + Math.floor(Math.log(Math.max(spread, 1)) / Math.log(CLASS_WIDTH));
    const bounds = arena.copy(
      Float64Array.from({ length: count }, (_, c) => least * CLASS_WIDTH ** c),
    );
    const of = arena.allocate<Int32Array>(Int32Array, n);
    kernels.classify(n, stride, sizes, count, bounds, of);
    const within = lopsided > LOPSIDED ? lopsided ** 2 : 1;
    return (this.known.classes = { of, count, within, overall: within * spread });
  }

  /** The most that an entry exceeds the nonzero diagonal of its row by. */
  private lopsidedness(): number {
    const { diagonal, rowWeights, factor, space } = this;
    const shares = this.arena.allocate<Float64Array>(Float64Array, diagonal.length);
    const weights =
      space.width === 1 ? rowWeights : this.arena.copy(rowWeights.filter((_, k) => k % 2 === 0));
    this.multiply(shares, weights, diagonal);
    const { least } = this.extremes(shares, 1);
    this.arena.release(shares);
    return 1 / (factor * least);
  }
}
