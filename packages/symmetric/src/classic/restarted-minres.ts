import { defineSolver } from "@krylov/core";
import type { Iteration, MethodContext, Solver, Vector } from "@krylov/core";
import { LanczosRecurrence } from "@krylov/processes/kit";
import { Rotations } from "../minres.js";
import { INCONSISTENT } from "../shared/singular.js";

/** The options of {@link restartedMinres}. */
export interface RestartedMinresOptions {
  /** The steps in a cycle. */
  restart: number;
}

/** A column of the triangular factor, with its entry of the right-hand side. */
type Column = Pick<Rotations, "epsilon" | "delta" | "gamma" | "tau">;

function backSubstitute(columns: readonly Column[]): Float64Array {
  const y = Float64Array.from(columns, ({ tau }) => tau);
  for (let j = columns.length - 1; j >= 0; j--) {
    y[j] /= columns[j].gamma;
    if (j >= 1) y[j - 1] -= columns[j].delta * y[j];
    if (j >= 2) y[j - 2] -= columns[j].epsilon * y[j];
  }
  return y;
}

function* iterate(
  { space, A, M, b, bNorm, x }: MethodContext,
  { restart }: RestartedMinresOptions,
): Iteration {
  const lanczos = new LanczosRecurrence(space, A, M, space.from(b));
  const basis: Vector[] = [];
  let columns: Column[] = [];
  const solution = (out: Vector): void => {
    space.copy(out, x);
    // out = x + V·y, where R·y = τ
    space.accumulate(out, 1, basis.slice(0, columns.length), backSubstitute(columns), 1);
  };

  for (let startNorm = bNorm; startNorm > 0; columns = []) {
    const { beta } = lanczos.next;
    const rotations = new Rotations(beta);
    while (columns.length < Math.min(restart, space.dimension) && lanczos.next.beta > 0) {
      if (lanczos.step()) break;
      rotations.update(lanczos);
      if (rotations.qlp.isSingular) break;
      const { epsilon, delta, gamma, tau, phi } = rotations;
      space.scale(
        (basis[columns.length] ??= space.create()),
        lanczos.current.scale,
        lanczos.current.z,
      );
      columns.push({ epsilon, delta, gamma, tau });
      yield { residualNorm: (phi / beta) * startNorm, solution };
    }
    solution(x);
    if (lanczos.failure) return lanczos.failure;
    if (rotations.qlp.isSingular) return INCONSISTENT;
    startNorm = A.applyNorm(x, basis[0], -1, 1, b); // r = b − A·x, and ‖r‖
    lanczos.restart(basis[0]);
    if (lanczos.next.beta >= beta) {
      return {
        status: "stagnation",
        curable: true,
        message: "A whole cycle gained nothing. Raise restart, or use minres.",
      };
    }
  }
  return undefined;
}

/**
 * MINRES(m): GMRES(m) with the Lanczos process in place of Arnoldi's. It stores the basis, and starts
 * again from the residual every `restart` steps.
 *
 * @example
 * const { x } = restartedMinres(A, b, { restart: 100 });
 */
export const restartedMinres: Solver<RestartedMinresOptions> =
  /* @__PURE__ */ defineSolver<RestartedMinresOptions>({
    name: "restartedMinres",
    summary: "MINRES with a stored basis and restarts",
    advice:
      "It stores a basis that a short recurrence does without, and each restart slows it. Use minres.",
    reference: "Ford, Numerical Linear Algebra with Applications, Algorithm 21.8",
    tier: "classic",
    requires: { symmetric: true },
    supports: { complex: true, preconditioner: true, distributed: true },
    storage: "restart + 2 vectors beside x and b; 2 more with a preconditioner",
    vectors: ({ restart }, preconditioned) => restart + (preconditioned ? 4 : 2),
    options: {
      restart: {
        type: "integer",
        min: 1,
        max: Infinity,
        default: 50,
        summary: "The steps in a cycle",
      },
    },
    iterate,
  });
