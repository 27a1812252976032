import { defineSolver } from "@krylov/core";
import type { Ending, Iteration, MethodContext, Solver, Vector } from "@krylov/core";
import { LanczosRecurrence } from "@krylov/processes/internal";
import { updateResidual } from "./minres.js";
import { length, Rotations } from "./rotations.js";
import { INCONSISTENT } from "./singular.js";

const BEST_FIT: Ending = {
  status: "inconsistent",
  message:
    "The matrix is singular to working precision and b is not in its range. x is the shortest least-squares solution.",
};

/** The reflection that takes (a, b) to (r, 0). */
function reflection(a: number, b: number): { c: number; s: number; r: number } {
  const r = length(a, b);
  return { c: a / r, s: b / r, r };
}

/**
 * Solves from x = 0 for the right-hand side r, which it keeps equal to the residual. Reflections from
 * the right make MINRES's triangular factor lower triangular, L, and turn the Lanczos vectors into
 * orthonormal directions w. Then x = W·u with L·u = t, and only the last two entries of u are open.
 */
function* qlpSteps(
  { space, x }: MethodContext,
  lanczos: LanczosRecurrence,
  r: Vector,
  w: readonly [Vector, Vector],
): Iteration {
  const rotations = new Rotations(lanczos.next.beta);
  const plane = new Float64Array(4);
  let [older, newer] = w;
  // The open corner of L, and its two rows of t less what the closed entries of u account for.
  let [gammaOlder, theta, gammaNewer, tOlder, tNewer] = [1, 0, 1, 0, 0];
  let [muOlder, muNewer] = [0, 0];
  const solution = (out: Vector): void =>
    space.combineThree(out, 1, x, muOlder, older, muNewer, newer);

  for (;;) {
    let ending = lanczos.step();
    if (!ending) rotations.update(lanczos);
    if (rotations.isSingular) ending = INCONSISTENT;
    if (ending || lanczos.current.beta === 0) {
      solution(x);
      return ending;
    }
    const { epsilon, delta, gamma, tau } = rotations;
    const first = reflection(gammaOlder, epsilon);
    const second = reflection(gammaNewer, first.s * theta - first.c * delta);
    const mu = tOlder / first.r;
    tOlder = tNewer - (first.c * theta + first.s * delta) * mu;
    tNewer = tau - first.s * gamma * mu;
    gammaOlder = second.r;
    theta = -second.s * first.c * gamma;
    gammaNewer = second.c * first.c * gamma;
    muOlder = tOlder / gammaOlder;
    muNewer = (tNewer - theta * muOlder) / gammaNewer;

    const { z, scale } = lanczos.current;
    space.advancePair(x, mu * first.c, mu * first.s * scale, older, first.s, -first.c * scale, z);
    [older, newer] = [newer, older];
    plane.set([second.c, second.s, second.s, -second.c]);
    space.transform([older, newer], [older, newer], plane);
    yield { residualNorm: updateResidual(space, r, rotations, lanczos.next), solution };
  }
}

/**
 * The paper drops the last entry of u when L turns singular, which leaves an error of √eps at best.
 * But by then the residual is b's part outside the range, so this solves again for the rest of b.
 */
function* iterate(context: MethodContext): Iteration {
  const { space, A, M, b, bNorm, x, target } = context;
  const r = space.from(b);
  const w = [space.create(), space.create()] as const;
  const lanczos = new LanczosRecurrence(space, A, M, space.from(b));
  const ending = yield* qlpSteps(context, lanczos, r, w);
  if (ending !== INCONSISTENT) return ending;

  // Rounding has spoilt the length of r sooner than its direction.
  const nullVector = M ? w[0] : r;
  M?.apply(r, nullVector);
  const share = space.dot(b, nullVector) / space.dot(r, nullVector);
  const removed = Math.abs(share) * space.norm(r);
  let rest = space.axpyNorm(b, -share, r);
  space.copy(r, b);
  for (const vector of [x, ...w]) space.zero(vector);
  lanczos.restart(b);

  const steps = qlpSteps(context, lanczos, r, w);
  let solution: ((out: Vector) => void) | undefined;
  // The rest of b is consistent only to rounding, and going below that would inflate x again.
  while (rest > Math.max(target, 1e-13 * bNorm)) {
    const step = steps.next();
    if (step.done) return step.value ?? BEST_FIT;
    ({ residualNorm: rest, solution } = step.value);
    yield { residualNorm: length(rest, removed), solution };
  }
  solution?.(x);
  return BEST_FIT;
}

/**
 * MINRES-QLP, for a Hermitian A that may be singular. It has the iterates of MINRES, but forms them from
 * orthonormal directions, which loses less to rounding. x is the shortest solution, or else the shortest
 * least-squares solution, with the status `"inconsistent"`. With `x0` it is the one nearest to `x0`; with
 * a preconditioner, x is measured in the M-norm and the residual in the M⁻¹-norm.
 *
 * @example
 * const { x, status } = minresQlp(laplacian, b);
 */
export const minresQlp: Solver<object> = /* @__PURE__ */ defineSolver({
  name: "minresQlp",
  summary: "MINRES with orthonormal directions, for the shortest solution",
  advice:
    "For a symmetric matrix that is singular with an unknown null space, or too ill-conditioned for minres.",
  reference: "Choi, Paige and Saunders (2011)",
  requires: { symmetric: true },
  supports: { complex: true, preconditioner: true, distributed: true },
  storage: "5 vectors beside x and b; 7 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 7 : 5),
  iterate,
});
