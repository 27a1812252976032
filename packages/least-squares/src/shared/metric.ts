// Preconditioning for methods that store a basis. With M = LLᴴ they should run on A·L⁻ᴴ, but only M⁻¹
// is at hand. Running them on A in the inner product of M gives the same iterates.
import type { Ending, Iteration, MethodContext, SpaceOperator } from "@krylov/core";
import { MetricSpace, UpdateOperator } from "@krylov/core/internal";

const INDEFINITE: Ending = {
  status: "indefinite-preconditioner",
  message: "The preconditioner is not positive definite. Use one that is, or none.",
};

function* preconditioned(
  context: MethodContext,
  M: SpaceOperator,
  iterate: (context: MethodContext) => Iteration,
): Iteration {
  const { A, range, space: plain } = context;
  const space = new MetricSpace(plain, { inverse: M });
  /** The 2-norm of the newest M·v over its norm in M⁻¹, in which the method measures Aᴴr. */
  let normRatio = 1;
  const forward = new UpdateOperator(space, range, (x, ...rest) =>
    A.applyAdd(space.vector(x), ...rest),
  );
  const backward = new UpdateOperator(range, space, (u, y, alpha, beta, z, w) => {
    const image = space.image(y);
    // An operator tells that it adds to its own output by the identity of the view.
    // M·y = α·Aᴴu + β·M·z
    const norm = A.adjoint.applyNorm(u, image, alpha, beta, z === y ? image : z && space.image(z));
    // v comes afresh from M·v. Two recurrences side by side would drift apart.
    const squares = M.applyDot(image, space.vector(y));
    if (norm > 0 && normRatio > 0) normRatio = squares <= 0 ? -1 : norm / Math.sqrt(squares);
    return w === y ? squares : w ? space.dot(y, w) : 0;
  });
  [forward.other, backward.other] = [backward, forward];

  const x = space.create();
  const formed = space.create();
  const steps = iterate({ ...context, space, A: forward, M: undefined, x, matrixNorm: 0 });
  try {
    for (;;) {
      const next = steps.next();
      if (next.done || normRatio < 0) {
        plain.copy(context.x, space.vector(x));
        return next.done && !(normRatio < 0) ? next.value : INDEFINITE;
      }
      const step = next.value;
      yield {
        ...step,
        normalResidualNorm: step.normalResidualNorm && normRatio * step.normalResidualNorm,
        solution(out) {
          step.solution?.(formed);
          plain.copy(out, space.vector(step.solution ? formed : x));
        },
      };
    }
  } finally {
    steps.return(undefined);
  }
}

/** Runs a method that knows nothing of preconditioners with the context's, if it has one. */
export function inMetric(
  context: MethodContext,
  iterate: (context: MethodContext) => Iteration,
): Iteration {
  return context.M ? preconditioned(context, context.M, iterate) : iterate(context);
}
