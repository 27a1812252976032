import { KrylovError } from "@krylov/core";
import type {
  LeastSquaresResult,
  LinearOperator,
  LinearOptions,
  OperatorLike,
  Pause,
  Run,
  SolveResult,
  Work,
} from "@krylov/core";
import { asDenseOperator, noteHolder, runAsync, runToEnd, withJson } from "@krylov/core/internal";
import { columnsOf } from "@krylov/dense/internal";
import { openPlans } from "./auto/index.js";
import { Aborted, watchPauses } from "./auto/pauses.js";
import type { Batch, PlanSession } from "./auto/session.js";
import { Batches, optionsForEach } from "./batches.js";
import { optionsOf } from "./call-options.js";
import type { AnyFactory, LstsqOptions, RepeatOptions, SolveOptions } from "./options.js";
import { belongsToOther, operatorOf, resolveRequest } from "./request.js";
import type { LinearKind } from "./request.js";
import type { WithAttempts } from "./solve.js";
import { registry } from "./solvers.js";
import { openInTurn } from "./turn.js";

/** Right-hand sides: a list of vectors, or the columns of a dense matrix. */
export type RightHandSides =
  readonly ArrayLike<number>[] | { readonly cols: number; column(j: number): ArrayLike<number> };

/** `Omit` on each member of a union. The plain one keeps only the keys that they share. */
type OmitFromEach<Union, Key extends string> = Union extends unknown ? Omit<Union, Key> : never;

/** The options of `solveMany`. `x0` is one start for all or one for each, and `out` one array for each. */
export type SolveManyOptions = OmitFromEach<RepeatOptions, "x0" | "out"> & {
  x0?: LinearOptions["x0"] | RightHandSides;
  out?: readonly Float64Array[];
};

/** A result of a reusable solver. It has `normalResidualNorm` and `rank` if the solver fits. */
export type RepeatResult = WithAttempts<SolveResult> &
  Partial<Pick<LeastSquaresResult, "normalResidualNorm" | "rank">>;

/** A matrix that is set up for any number of right-hand sides. */
export interface ReusableSolver {
  solve(b: ArrayLike<number>, options?: RepeatOptions): RepeatResult;
  /** One result for each right-hand side. */
  solveMany(B: RightHandSides, options?: SolveManyOptions): RepeatResult[];
  /** Yields after each step, and returns the result. Leaving a `for…of` loop early frees its memory. */
  iterate(b: ArrayLike<number>, options?: RepeatOptions): Run<RepeatResult>;
  /**
   * Takes a snapshot of a new A of the same size, and ends any unfinished `iterate`. On the same pattern
   * it keeps the ordering, the packed layout and the plan.
   */
  update(A: OperatorLike): void;
  /** Frees the memory now. Otherwise it is freed some time after the solver is garbage collected. */
  dispose(): void;
}

/** `Symbol.dispose`, where the caller's TypeScript knows it. */
type DisposeKey = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? Key
  : never;

/** A solver that a `using` declaration disposes of. */
export type DisposableSolver = ReusableSolver & { [Key in DisposeKey]: () => void };

/** What must be freed if the caller forgets a solver. It holds no reference to that solver. */
interface Holding {
  readonly session: PlanSession;
  readonly forget: () => void;
}

let forgotten: FinalizationRegistry<Holding> | undefined;

function release({ session, forget }: Holding): void {
  session.dispose();
  forget();
}

const USE = { outlivesCall: true, isRepeated: true };

/** A rectangular matrix, a least-squares method or an option that only `lstsq` has asks for a fit. */
function kindOf(A: LinearOperator, options?: object): LinearKind {
  const given = optionsOf("createSolver", options);
  const { method } = given;
  const fits =
    typeof method === "string"
      ? registry.has("least-squares", method)
      : (method as { kind?: string } | undefined)?.kind === "least-squares";
  const hasFitOption = Object.entries(given).some(([option, value]) =>
    belongsToOther("solver", option, value),
  );
  return fits || A.rows !== A.cols || hasFitOption ? "least-squares" : "solver";
}

/** The session of a solver, and its unfinished runs. */
class Holder {
  private A?: OperatorLike;
  private readonly options?: object;
  private holding?: Holding;
  private readonly runs = new Set<Work<SolveResult>>();
  /** Why it cannot solve: it is disposed of, or its last update failed. */
  private fault?: unknown;
  private isDisposed = false;

  constructor(A: OperatorLike, options?: object) {
    this.A = A;
    this.options = options;
  }

  /** Inspects A and sets up the first plan. @param size The order of A if it is a bare function. */
  *open(size: number, waitsForMemory: boolean = false): Work<PlanSession> {
    const given = asDenseOperator(this.A as OperatorLike, "A", size);
    const kind = kindOf(given, this.options);
    const A = operatorOf(kind, given, size, true);
    const request = resolveRequest(kind, A, this.options);
    const session = waitsForMemory
      ? yield* openInTurn(request, A, USE)
      : openPlans(request, A, USE);
    const { onSetup, signal } = request.settings;
    try {
      const stop = waitsForMemory && !A.distribution ? signal : undefined;
      if (stop?.aborted) throw new Aborted();
      yield* watchPauses(session.prepare(), onSetup as (progress: Pause) => void, stop);
      this.holding = {
        session,
        forget: noteHolder(`createSolver on a ${A.rows}×${A.cols} matrix`),
      };
    } finally {
      if (!this.holding) session.dispose();
    }
    this.A = undefined;
    forgotten ??=
      typeof FinalizationRegistry === "function" ? new FinalizationRegistry(release) : undefined;
    forgotten?.register(this, this.holding, this);
    return session;
  }

  /** A bare function has no size until the first right-hand side. */
  sessionFor(b: ArrayLike<number>): PlanSession {
    if (this.fault) throw this.fault;
    return this.holding?.session ?? runToEnd(this.open(b?.length ?? 0));
  }

  *iterate(b: ArrayLike<number>, overrides?: object, batch?: Batch): Run<SolveResult> {
    optionsOf("solve", overrides);
    const run = this.sessionFor(b).run(b, overrides, batch);
    this.runs.add(run);
    try {
      for (let next = run.next(); ; next = run.next()) {
        if (next.done) return withJson(next.value);
        if ("phase" in next.value) continue;
        yield next.value;
        if (!this.runs.has(run))
          throw (
            this.fault ?? new KrylovError("disposed", "This run ended when its solver was updated.")
          );
      }
    } finally {
      this.runs.delete(run);
      run.return(undefined as never);
    }
  }

  update(given: OperatorLike): void {
    if (this.isDisposed) throw this.fault;
    const session = this.holding?.session;
    if (!session) {
      this.A = given;
      return void (typeof given !== "function" && runToEnd(this.open(0)));
    }
    const { rows, cols, field = "real" } = session.system.source;
    const A = operatorOf(kindOf(session.system.source, this.options), given, rows, true);
    if (A.rows !== rows || A.cols !== cols || (A.field ?? "real") !== field) {
      const message = `This solver is for a ${field} ${rows}×${cols} matrix, and the new A is a ${A.field ?? "real"} ${A.rows}×${A.cols} one.`;
      throw new KrylovError("size-mismatch", message, { argument: "A" });
    }
    this.endRuns("updated");
    try {
      session.update(A);
      this.fault = undefined;
    } catch (error) {
      throw (this.fault = error);
    }
  }

  dispose(): void {
    this.endRuns("disposed of");
    if (this.holding) release(this.holding);
    forgotten?.unregister(this);
    this.holding = this.A = undefined;
    this.isDisposed = true;
    this.fault = new KrylovError("disposed", "This solver has been disposed of.");
  }

  private endRuns(what: string): void {
    for (const run of this.runs) {
      try {
        run.return(undefined as never);
      } catch {
        // A generator that is running refuses, and its memory must then stay.
        throw new KrylovError("disposed", `A solver cannot be ${what} from inside its own solve.`);
      }
      this.runs.delete(run);
    }
  }
}

function solverOf(holder: Holder): DisposableSolver {
  const solver: ReusableSolver = {
    iterate: (b, overrides) => holder.iterate(b, overrides),
    solve: (b, overrides) => runToEnd(holder.iterate(b, overrides)),
    solveMany(B, overrides) {
      const columns = columnsOf(B, "B");
      const each = optionsForEach(overrides, columns.length);
      const batches = new Batches(columns);
      try {
        return columns.map((b, j) => runToEnd(holder.iterate(b, each[j], batches.at(j))));
      } finally {
        batches.dispose();
      }
    },
    update: (A) => holder.update(A),
    dispose: () => holder.dispose(),
  };
  // TypeScript's own helper for `using` looks for the second symbol where the first is missing.
  const { dispose = Symbol.for("Symbol.dispose") } = Symbol as { dispose?: symbol };
  return Object.defineProperty(solver, dispose, { value: solver.dispose }) as DisposableSolver;
}

/**
 * Checks and converts A and builds its preconditioner once, on a snapshot of A. A rectangular A is
 * fitted as by `lstsq`.
 *
 * @example
 * const solver = createSolver(A);
 * const results = solver.solveMany([b1, b2]);
 * solver.dispose();
 */
export function createSolver<Own = object, Factory extends AnyFactory = AnyFactory>(
  A: OperatorLike,
  options?: SolveOptions<Own, Factory> | LstsqOptions<Own, Factory>,
): DisposableSolver {
  const holder = new Holder(A, options);
  if (typeof A !== "function") runToEnd(holder.open(0));
  return solverOf(holder);
}

/**
 * {@link createSolver} that gives the event loop its turn during the set-up. If `signal` is aborted
 * before that is done, the promise is rejected with the signal's reason.
 */
export async function createSolverAsync<Own = object, Factory extends AnyFactory = AnyFactory>(
  A: OperatorLike,
  options?: SolveOptions<Own, Factory> | LstsqOptions<Own, Factory>,
): Promise<DisposableSolver> {
  const holder = new Holder(A, options);
  try {
    if (typeof A !== "function") await runAsync(holder.open(0, true), options?.signal);
  } catch (error) {
    throw error instanceof Aborted ? options?.signal?.reason : error;
  }
  return solverOf(holder);
}
