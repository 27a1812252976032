// What the public processes share: checks of the arguments, the start, and copies of the results.
import { asOperator, complex, KrylovError, withArena } from "@krylov/core";
import type {
  MatrixLike,
  Requirements,
  OptionSpecs,
  Scalar,
  SpaceOperator,
  Vector,
  VectorSpace,
} from "@krylov/core";
import { shown } from "@krylov/core/internal";
import { checkedOperator, checkVector, DEFAULT_SEED } from "@krylov/core/kit";
import { DenseMatrix } from "@krylov/dense";

/** How a process starts. */
export interface StartOptions {
  /** The direction of the first vector. It is random unless stated. */
  start?: ArrayLike<number>;
  /** Seeds the random vectors. */
  seed?: number;
}

export const startOptions: OptionSpecs<StartOptions> = {
  start: { type: "vector", summary: "The direction of the first vector" },
  seed: { type: "integer", default: DEFAULT_SEED, summary: "Seeds the random vectors" },
};

/** How far a process for a nonsymmetric matrix came. */
export interface ProcessOutcome {
  /** The steps that were taken. */
  readonly steps: number;
  /** It took all the steps, or its space was invariant before, or it could not go on. */
  readonly status: "complete" | "invariant" | "breakdown";
}

/** What a public process needs of A. */
export interface ProcessNeeds {
  readonly name: string;
  readonly requires: Requirements;
  readonly isSquare: boolean;
}

export function checkSteps(steps: number): void {
  if (Number.isInteger(steps) && steps >= 0) return;
  const message = `steps must be a whole number from 0 up, not ${shown(steps)}.`;
  throw new KrylovError("invalid-argument", message, { argument: "steps" });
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
export class ProcessCall {
  readonly A: SpaceOperator;
  /** The caller's matrix is this multiple of `A`. */
  readonly unit: number;
  private readonly name: string;
  private readonly entries: [number, number, Scalar][] = [];

  constructor(name: string, A: SpaceOperator, unit: number) {
    this.name = name;
    this.A = A;
    this.unit = unit;
  }

  /** A checked copy of a vector that was given as an option. */
  vector(space: VectorSpace, option: string, given: ArrayLike<number>): Vector {
    space.communicator.agree(() => checkVector(given, option, space.share.count, space.field));
    return space.from(given);
  }

  /** Throws if a number that came from a product is NaN or infinite. */
  checkFinite(value: number): void {
    if (Number.isFinite(value)) return;
    throw new KrylovError("non-finite", `A product in ${this.name} gave NaN or Infinity.`, {
      argument: "A",
    });
  }

  /**
   * A unit vector in the direction of an option, or a random one without it. Zero is refused, since
   * these processes end at an invariant space. `lanczos` and `golubKahan` go on from a random vector
   * whenever one vanishes, and so also accept a zero start, which their `startNorm` shows.
   */
  direction(
    space: VectorSpace,
    option: string,
    given: ArrayLike<number> | undefined,
    seed: number = DEFAULT_SEED,
  ): Vector {
    const v = given ? this.vector(space, option, given) : space.create();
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
    this.checkFinite(complex.abs(value));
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
export function runProcess<T>(
  input: MatrixLike,
  steps: number,
  { name, requires, isSquare }: ProcessNeeds,
  task: (call: ProcessCall) => T,
): T {
  const source = asOperator(input);
  checkSteps(steps);
  if (isSquare && source.rows !== source.cols) {
    const message = `${name} needs a square matrix, and A is ${source.rows}×${source.cols}.`;
    throw new KrylovError("size-mismatch", message, { argument: "A" });
  }
  const supports = { complex: true, distributed: true };
  return withArena((arena) => {
    const { A, unit } = checkedOperator(arena, source, { name, requires, supports });
    return task(new ProcessCall(name, A, unit));
  });
}
