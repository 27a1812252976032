import type { Iteration, MethodContext, SolverOptions, Step, Vector } from "@krylov/core";
import { TridiagonalizationRecurrence, VectorPool } from "@krylov/processes/kit";
import { RightPreconditioned } from "../preconditioning.js";
import { transposed } from "./projection.js";
import type { Projection, Projector } from "./projection.js";

/** What `usymqr` and `usymlq` put in `details.adjoint` when they are given `adjointRhs`. */
export interface AdjointSolution {
  /** The solution of Aᴴy = c, or else the last usable iterate. It is always finite. */
  readonly y: Float64Array;
  /** True only if ‖c − Aᴴy‖₂ ≤ max(rtol·‖c‖₂, atol), recomputed from A. */
  readonly converged: boolean;
  readonly residualNorm: number;
  readonly relativeResidual: number;
}

/** Cycles in a row that may fail to halve the larger residual. */
const PATIENCE = 3;

/** Both systems, with c scaled to length 1. */
class SystemPair {
  /** The true residual norms at the last measurement. */
  rNorm = 0;
  sNorm = 0;
  /** The residual norm of the adjoint system that is small enough. */
  readonly target: number;
  /** Turns a norm of the adjoint system into one that is as far from the target of the other. */
  private readonly weight: number;
  private readonly context: MethodContext;
  private readonly project: Projector;
  private readonly operator: RightPreconditioned;
  private readonly pool: VectorPool;
  private readonly c: Vector;
  private readonly cNorm: number;
  private readonly y: Vector;
  private adjoint?: Projection;

  constructor(
    context: MethodContext,
    { rtol = 1e-8, atol = 0 }: SolverOptions,
    c: Vector,
    project: Projector,
  ) {
    const { space } = context;
    this.context = context;
    this.project = project;
    this.operator = new RightPreconditioned(context);
    this.pool = new VectorPool(space);
    this.c = c;
    this.cNorm = space.norm(c);
    this.y = space.create();
    // In two halves, since 1/‖c‖ may overflow.
    for (let half = 0; half < 2 && this.cNorm > 0; half++) space.scale(c, this.cNorm ** -0.5, c);
    this.target = this.cNorm > 0 ? Math.max(rtol, atol / this.cNorm) : rtol;
    this.weight = context.target > 0 && this.target > 0 ? context.target / this.target : 1;
  }

  /** The norm to report, which passes the driver's test only when both systems pass theirs. */
  worse(rNorm: number = this.rNorm, sNorm: number = this.sNorm): number {
    return sNorm <= this.target ? rNorm : Math.max(rNorm, sNorm * this.weight * (1 + 1e-15));
  }

  /** Recomputes both residuals, in new vectors. */
  measure(): [Vector, Vector] {
    const { space, A, b, x } = this.context;
    const [r, s] = [space.create(), space.create()];
    this.rNorm = A.applyNorm(x, r, -1, 1, b); // r = b − A·x
    this.sNorm = A.adjoint.applyNorm(this.y, s, -1, 1, this.c); // s = c − Aᴴy
    return [r, s];
  }

  /**
   * Runs one process from the two residuals, which it frees. The step in which both estimates pass is
   * left to the caller to report, with the true norms.
   */
  *cycle(r: Vector, s: Vector): Generator<Step, void, undefined> {
    const { context, operator, pool, project, y, rNorm, sNorm } = this;
    const { space, M, x } = context;
    if (M) {
      const copy = pool.take();
      space.copy(copy, s);
      M.adjoint.apply(copy, s);
      pool.give(copy);
    }
    const beta = space.norm(s);
    const primal = rNorm > context.target ? project({ space, pool, x, beta: rNorm }) : undefined;
    const adjoint = (this.adjoint =
      sNorm > this.target ? project({ space, pool, x: y, beta }) : undefined);
    if (!primal) space.copy(r, s);
    if (!adjoint) space.copy(s, r);
    const process = new TridiagonalizationRecurrence(space, space, operator, r, s);
    // With a preconditioner the adjoint estimate is of M⁻ᴴs, and may lean low.
    const leeway = (M ? 10 : 1) * (sNorm / beta);

    for (let T = process.step(); T; T = process.step()) {
      const first = primal ? primal.push(T, operator.direction(T.q)) : rNorm;
      const second = adjoint ? leeway * (adjoint.push(transposed(T), T.p) ?? NaN) : sNorm;
      const residualNorm = this.worse(first ?? NaN, second);
      const goal = Math.max(context.target, Number.EPSILON * this.worse());
      if (
        !(residualNorm > goal && residualNorm < Infinity) ||
        T.leftEnded ||
        (adjoint && T.rightEnded)
      )
        break;
      yield { residualNorm, solution: primal?.solution };
    }
    primal?.solution(x);
    primal?.close();
    adjoint?.solution(y);
    adjoint?.close();
    this.adjoint = undefined;
    process.release();
  }

  /** The adjoint's present iterate with its true residual, in the caller's units. */
  report(): AdjointSolution {
    const { space, A, units } = this.context;
    const { c, cNorm, y } = this;
    this.adjoint?.solution(y);
    let relativeResidual = A.adjoint.applyNorm(y, c, -1, 1, c); // c ← c − Aᴴy
    space.scale(y, cNorm / units.matrix, y);
    if (!Number.isFinite(relativeResidual + space.norm(y))) {
      space.zero(y);
      relativeResidual = Number(cNorm > 0);
    }
    const converged = relativeResidual <= this.target;
    return {
      y: space.toArray(y),
      converged,
      residualNorm: relativeResidual * cNorm,
      relativeResidual,
    };
  }
}

/** Solves A·x = b and Aᴴy = c with one process, and restarts it until both true residuals pass. */
export function* withAdjoint(
  context: MethodContext,
  options: SolverOptions,
  c: Vector,
  project: Projector,
): Iteration {
  const pair = new SystemPair(context, options, c, project);
  let hasThrown = false;
  try {
    let residuals = pair.measure();
    for (let idle = 0; pair.worse() > context.target;) {
      if (idle === PATIENCE) return { status: "stagnation" };
      const before = pair.worse();
      yield* pair.cycle(...residuals);
      residuals = pair.measure();
      yield { residualNorm: pair.worse() };
      idle = pair.worse() < before / 2 ? 0 : idle + 1;
    }
    return Number.isNaN(pair.worse()) ? { status: "non-finite" } : undefined;
  } catch (error) {
    hasThrown = true;
    throw error;
  } finally {
    // The driver may end the run at any step, and then comes through here.
    if (!hasThrown) {
      const adjoint = (context.details.adjoint = pair.report());
      if (!adjoint.converged) {
        const residual = adjoint.relativeResidual.toExponential(2);
        context.details.warning = `The adjoint system did not converge (relative residual ${residual}).`;
      }
    }
  }
}
