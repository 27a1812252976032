import { complex, defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver, Vector } from "@krylov/core";
import { projectOut, ROUNDING, VectorPool } from "@krylov/processes/kit";
import type { UnitVector } from "@krylov/processes/kit";
import { eliminateDirections } from "../shared/eliminate-directions.js";
import { EVERYWHERE, sideStorage, windowOption } from "../shared/options.js";
import {
  onEitherSide,
  RightPreconditioned,
  sideOptions,
  sideVectors,
} from "../shared/preconditioning.js";
import type { SideOptions } from "../shared/preconditioning.js";
import { erraticSpan, ProgressWatch } from "../shared/progress.js";

/** The options of {@link orthores}. */
export interface OrthoresOptions extends SideOptions {
  /** How many of the latest residuals a new one is made orthogonal to. The default is 9. */
  window: number;
}

function* iterate(context: MethodContext, { window }: OrthoresOptions): Iteration {
  const { space, b, bNorm, x } = context;
  const operator = new RightPreconditioned(context);
  const watch = new ProgressWatch(context, erraticSpan(Math.min(window, space.dimension)));
  const pool = new VectorPool(space);
  const residuals: UnitVector[] = [{ vector: b, norm: bNorm }];
  const iterates: Vector[] = [space.create()];

  for (;;) {
    const r = residuals[residuals.length - 1];
    const w = pool.take();
    // w = A·M⁻¹r, and ‖w‖
    const size = space.norm(w, operator.applyAdd(r.vector, w, 1, 0, undefined, w));
    const { coefficients, norm } = projectOut(space, residuals, w, size);
    const a = coefficients.map((h, j) => complex.div(h, residuals[j].norm));
    const sum = a.reduce(complex.add);
    if (complex.abs(sum) <= (ROUNDING * size) / r.norm && size < Infinity) {
      const message = "The next Galerkin iterate does not exist. Use diom, which steps over it.";
      return { status: "breakdown", message, curable: true };
    }

    // x = (z + Σ aⱼ·xⱼ)/Σ aⱼ, and its residual is −w/Σ aⱼ.
    const isFull = residuals.length >= window;
    const next = isFull ? iterates[0] : space.create();
    const z = { vector: operator.direction(r.vector), norm: 1 };
    eliminateDirections(space, next, z, iterates, a.map(complex.neg));
    space.scale(next, complex.div(1, sum), next);
    space.scale(w, complex.div(-1, sum), w);
    space.copy(x, next);
    const residualNorm = norm / complex.abs(sum);
    if (isFull) {
      pool.give(residuals[0].vector);
      residuals.shift();
      iterates.shift();
    }
    residuals.push({ vector: w, norm: residualNorm });
    iterates.push(next);
    yield { residualNorm };
    const ending = watch.after(1, residualNorm);
    if (ending) return ending;
  }
}

/**
 * Young and Jea's ORTHORES: the iterates of `diom`, from a recurrence on the residuals themselves.
 *
 * @example
 * const { x } = orthores(A, b, { window: 4 });
 */
export const orthores: Solver<OrthoresOptions> = /* @__PURE__ */ defineSolver<OrthoresOptions>({
  name: "orthores",
  summary: "Orthogonal residuals over a window",
  advice: "It breaks down when an iterate does not exist. diom has the same iterates and does not.",
  reference: "Young and Jea (1980); Saad (1984), section 3.5",
  tier: "classic",
  supports: EVERYWHERE,
  storage: `2·window ${sideStorage(1)}`,
  vectors: (options, preconditioned) =>
    2 * options.window + sideVectors(options, preconditioned, 1),
  options: { window: windowOption(9, 2), ...sideOptions },
  iterate: onEitherSide(iterate),
});
