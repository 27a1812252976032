import { asOperator, defineLeastSquares, KrylovError, withArena } from "@krylov/core";
import type {
  Description,
  Iteration,
  LeastSquaresOptions,
  LeastSquaresResult,
  MatrixLike,
  MethodContext,
  Vector,
} from "@krylov/core";
import { checkVector, openSession, runToEnd, widthOf } from "@krylov/core/internal";
import { columnsOf } from "@krylov/dense/internal";
import type { Columns } from "@krylov/dense/internal";

/** The options of a fit to several right-hand sides. They apply to each in turn. */
export type ManyOptions = Omit<LeastSquaresOptions, "x0">;

/** A system that has not had its turn, in the method's units. */
export interface Waiting {
  /** The start that it will get. */
  readonly x: Vector;
  /** Its residual as the seed begins. It may be overwritten. */
  readonly r: Vector;
}

/** A method that improves the waiting systems while it solves the seed. */
export interface SeedMethod<Options> extends Description<Options> {
  iterate(context: MethodContext, options: Options, waiting: readonly Waiting[]): Iteration;
}

/** Makes each right-hand side the seed in turn, from the start that the earlier ones have left it. */
export function solveInTurn<Options>(
  seed: SeedMethod<Options>,
  input: MatrixLike,
  B: Columns,
  options: (ManyOptions & Partial<Options>) | undefined,
): LeastSquaresResult[] {
  const source = asOperator(input);
  const width = widthOf(source.field);
  const columns = columnsOf(B, "B");
  columns.forEach((b, j) => checkVector(b, `B[${j}]`, source.rows, source.field));
  if ((options as LeastSquaresOptions | undefined)?.x0 !== undefined)
    throw new KrylovError(
      "unsupported",
      `${seed.name} does not take x0: it makes its own starts.`,
      { option: "x0" },
    );

  return withArena((arena) => {
    const starts = columns.map(() => arena.float64(width * source.cols));
    let [turn, unit] = [0, 1];
    const waitingFor = ({ A, range, units }: MethodContext): Waiting[] => {
      unit = units.matrix;
      return columns.slice(turn + 1).map((b, j) => {
        const [x, r] = [starts[turn + 1 + j], range.create()];
        const weights = options?.weights;
        r.set(
          weights
            ? Float64Array.from(b, (entry, k) => entry * Math.sqrt(weights[Math.floor(k / width)]))
            : b,
        );
        if (A.domain.largest(x) > 0) A.applyAdd(x, r, -1, 1, r); // r ← r − A·x
        return { x, r };
      });
    };
    const method = defineLeastSquares<Options>({
      ...seed,
      supports: { complex: true, preconditioner: true },
      errorNorm: "range",
      iterate: (context, settings) => seed.iterate(context, settings, waitingFor(context)),
    });
    const session = openSession(method, source, options);
    try {
      return columns.map((b, j) => {
        turn = j;
        const start = new Float64Array(starts[j]).map((entry) => entry / unit);
        const x0 = start.every(Number.isFinite) ? start : undefined;
        return runToEnd(session.run(b, x0)) as LeastSquaresResult;
      });
    } finally {
      session.dispose();
    }
  });
}
