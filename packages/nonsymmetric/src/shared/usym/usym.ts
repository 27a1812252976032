import { KrylovError } from "@krylov/core";
import type {
  Ending,
  Iteration,
  MethodContext,
  OptionSpecs,
  Vector,
  VectorSpace,
} from "@krylov/core";
import { checkVector } from "@krylov/core/kit";
import { TridiagonalizationRecurrence, VectorPool } from "@krylov/processes/kit";
import { RightPreconditioned } from "../preconditioning.js";
import { DIVERGED, hasDiverged, SINGULAR } from "../progress.js";
import { withAdjoint } from "./with-adjoint.js";
import type { Projector } from "./projection.js";

/** The options that `usymqr` and `usymlq` share. */
export interface UsymOptions {
  /** Solve Aᴴy = adjointRhs in the same run. The result's `details.adjoint` is an `AdjointSolution`. */
  adjointRhs?: ArrayLike<number>;
  /** The direction of q₁. It is the first residual unless stated, or unless `adjointRhs` decides it. */
  start?: ArrayLike<number>;
  /** @deprecated Use `start`. */
  startVector?: ArrayLike<number>;
}

export const usymOptions: OptionSpecs<UsymOptions> = {
  adjointRhs: { type: "vector", summary: "Also solve Aᴴy = adjointRhs; y is in details.adjoint" },
  startVector: { type: "vector", aliasOf: "start", summary: "Deprecated: use start" },
  start: {
    type: "vector",
    summary: "The first right vector; the first residual unless stated",
  },
};

function vectorOption(space: VectorSpace, entries: ArrayLike<number>, name: string): Vector {
  space.communicator.agree(() => checkVector(entries, name, space.share.count, space.field));
  return space.from(entries);
}

/** The loop of `usymqr` and `usymlq`. */
export function* usym(context: MethodContext, options: UsymOptions, project: Projector): Iteration {
  const { space, b, bNorm, x } = context;
  // A restart by the driver is for x alone.
  const { adjointRhs, start } = context.restarts === 0 ? options : ({} as UsymOptions);
  const option = options.startVector ? "startVector" : "start";
  const refuseStart = (reason: string): never => {
    throw new KrylovError("invalid-option", `${option} ${reason}.`, { option });
  };
  if (adjointRhs && start) refuseStart("cannot be given with adjointRhs, which decides it");
  if (adjointRhs)
    return yield* withAdjoint(
      context,
      options as object,
      vectorOption(space, adjointRhs, "adjointRhs"),
      project,
    );

  const q = start ? vectorOption(space, start, option) : space.from(b);
  if (start && space.norm(q) === 0) refuseStart("must not be zero");
  const operator = new RightPreconditioned(context);
  const process = new TridiagonalizationRecurrence(space, space, operator, b, q);
  const projection = project({ space, pool: new VectorPool(space), x, beta: bNorm });
  const { solution } = projection;
  const finish = (ending?: Ending): Ending | undefined => (solution(x), ending);

  for (;;) {
    const T = process.step();
    const residualNorm = T && projection.push(T, operator.direction(T.q));
    if (!T || residualNorm === undefined) return finish(SINGULAR);
    yield { residualNorm, solution };
    if (hasDiverged(residualNorm, context)) return DIVERGED;
    if (T.leftEnded) return finish();
  }
}
