import { asOperator, complex, KrylovError, withArena } from "@krylov/core";
import type {
  MatrixLike,
  OptionSpecs,
  Scalar,
  SpaceOperator,
  Vector,
  VectorSpace,
} from "@krylov/core";
import { checkVector, DEFAULT_SEED, prepareOperator } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";

/** How a process for a nonsymmetric matrix starts. */
export interface StartOptions {
  /** The direction of the first vector. It is random unless stated. */
  start?: ArrayLike<number>;
  /** Seeds the random start. */
  seed?: number;
}

export const startOptions: OptionSpecs<StartOptions> = {
  start: { type: "vector", summary: "The direction of the first vector" },
  seed: { type: "integer", default: DEFAULT_SEED, summary: "Seeds the random start" },
};

/** How far a process for a nonsymmetric matrix came. */
export interface ProcessOutcome {
  /** The steps that were taken. */
  readonly steps: number;
  /** It took all the steps, or its space was invariant before, or it could not go on. */
  readonly status: "complete" | "invariant" | "breakdown";
}

/** What a public process asks for. */
export interface Order {
  readonly name: string;
  readonly steps: number;
  readonly needsAdjoint: boolean;
  readonly isSquare: boolean;
}

/** Copies of basis vectors, on their way into a dense matrix. */
export class Columns {
  private readonly space: VectorSpace;
  private readonly scratch: Vector;
  private readonly columns: Float64Array[] = [];

  constructor(space: VectorSpace) {
    this.space = space;
    this.scratch = space.create();
  }

  /** Adds vector/divisor, or zeros if the divisor is zero. */
  add(vector: Vector, divisor: Scalar = 1): void {
    this.space.scale(
      this.scratch,
      complex.abs(divisor) === 0 ? 0 : complex.div(1, divisor),
      vector,
    );
    this.columns.push(this.space.toArray(this.scratch));
  }

  toMatrix(): DenseMatrix {
    const { share, field, length } = this.space;
    const matrix = DenseMatrix.zeros(share.count, this.columns.length, field);
    this.columns.forEach((column, j) => matrix.values.set(column, j * length));
    return matrix;
  }
}

/** The checked and scaled operator of a public process, and the entries of its projection. */
export class Workshop {
  readonly A: SpaceOperator;
  private readonly name: string;
  private readonly unit: number;
  private readonly entries: [number, number, Scalar][] = [];

  constructor(name: string, A: SpaceOperator, unit: number) {
    this.name = name;
    this.A = A;
    this.unit = unit;
  }

  /** A unit vector in the direction of an option, or a random one without it. */
  direction(
    space: VectorSpace,
    option: string,
    given: ArrayLike<number> | undefined,
    seed: number = DEFAULT_SEED,
  ): Vector {
    if (given)
      space.communicator.agree(() => checkVector(given, option, space.share.count, space.field));
    const v = given ? space.from(given) : space.create();
    if (!given) space.randomize(v, seed);
    const norm = space.norm(v);
    if (norm === 0)
      throw new KrylovError("invalid-option", `${option} must not be zero or empty.`, { option });
    // In two halves, since 1/‖v‖ may overflow.
    space.scale(v, norm ** -0.5, v);
    space.scale(v, 1 / space.norm(v), v);
    return v;
  }

  /** Notes an entry of the projected matrix. */
  put(row: number, column: number, value: Scalar): void {
    if (!Number.isFinite(complex.abs(value)))
      throw new KrylovError("non-finite", `A product in ${this.name} gave NaN or Infinity.`, {
        argument: "A",
      });
    this.entries.push([row, column, value]);
  }

  /** The projected matrix, for the caller's A. */
  projection(rows: number, cols: number): DenseMatrix {
    const matrix = DenseMatrix.zeros(rows, cols, this.A.domain.field);
    for (const [i, j, value] of this.entries) matrix.set(i, j, complex.mul(this.unit, value));
    return matrix;
  }
}

/** Checks the arguments of a public process, and runs it with A on the kernels. */
export function inWorkshop<T>(input: MatrixLike, order: Order, task: (workshop: Workshop) => T): T {
  const { name, steps, needsAdjoint, isSquare } = order;
  const source = asOperator(input);
  if (!Number.isInteger(steps) || steps < 0) {
    const message = `steps must be a whole number from 0 up, not ${String(steps)}.`;
    throw new KrylovError("invalid-argument", message, { argument: "steps" });
  }
  if (isSquare && source.rows !== source.cols) {
    const message = `${name} needs a square matrix, and A is ${source.rows}×${source.cols}.`;
    throw new KrylovError("size-mismatch", message, { argument: "A" });
  }
  const consumer = {
    name,
    requires: { adjoint: needsAdjoint },
    supports: { complex: true, distributed: true },
  };
  return withArena((arena) => {
    const { A, exponent } = prepareOperator(arena, source, consumer);
    return task(new Workshop(name, A, 2 ** exponent));
  });
}
