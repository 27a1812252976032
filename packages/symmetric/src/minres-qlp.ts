import { defineSolver } from "@krylov/core";
import type { Ending, Iteration, MethodContext, Solver, Vector, VectorSpace } from "@krylov/core";
import { LanczosRecurrence } from "@krylov/processes/kit";
import { Rotations, updateResidual } from "./minres.js";
import type { QlpFactor } from "./shared/qlp.js";
import { INCONSISTENT } from "./shared/singular.js";

const BEST_FIT: Ending = {
  status: "inconsistent",
  message:
    "The matrix is singular to working precision and b is not in its range. " +
    "x is the shortest least-squares solution, in the norms of the preconditioner if there is one.",
};

/** The two orthonormal directions whose coefficients are still open. */
class OpenDirections {
  older: Vector;
  newer: Vector;
  private readonly space: VectorSpace;
  private readonly plane = new Float64Array(4);

  constructor(space: VectorSpace) {
    this.space = space;
    this.older = space.create();
    this.newer = space.create();
  }

  /** Takes in the Lanczos vector scale·v. That closes a direction, and x goes μ along it. */
  update({ first, second }: QlpFactor, scale: number, v: Vector, x?: Vector, mu: number = 0): void {
    const { space, plane, older: closing, newer } = this;
    const { c, s } = first;
    // x ← x + μ·(c·w + s·v), then w ← s·w − c·v, for the closing direction w
    if (x) space.advancePair(x, mu * c, mu * s * scale, closing, s, -c * scale, v);
    else space.combine(closing, s, closing, -c * scale, v);
    plane.set([second.c, second.s, second.s, -second.c]);
    // The second reflection mixes the two directions that stay open.
    space.transform([newer, closing], [newer, closing], plane);
    [this.older, this.newer] = [newer, closing];
  }
}

/** What a solve needs beside x. With a preconditioner that includes the residual, and M times W. */
interface Workspace {
  readonly lanczos: LanczosRecurrence;
  readonly w: OpenDirections;
  readonly images?: OpenDirections;
  readonly r?: Vector;
}

/**
 * Solves from x = 0, as x = W·u with L·u = t. W has orthonormal columns, and L is lower triangular with
 * two subdiagonals. If the system is inconsistent, the last column of W ends as a null vector.
 */
function* qlpSteps({ space, x }: MethodContext, { lanczos, w, images, r }: Workspace): Iteration {
  const rotations = new Rotations(lanczos.next.beta);
  // The open entries of u, and those of t less what the closed entries of u account for.
  let [muOlder, muNewer, tOlder, tNewer] = [0, 0, 0, 0];
  const solution = (out: Vector): void =>
    // out = x + μₖ₋₁·wₖ₋₁ + μₖ·wₖ
    space.combineThree(out, 1, x, muOlder, w.older, muNewer, w.newer);

  while (lanczos.next.beta > 0 && !lanczos.step()) {
    const thetaBefore = rotations.qlp.theta;
    rotations.update(lanczos);
    const { delta, gamma, tau, phi, qlp } = rotations;
    const { first, second, theta, corner } = qlp;
    const { z, q, scale } = lanczos.current;
    const mu = tOlder / first.r;
    w.update(qlp, scale, z, x, mu);
    images?.update(qlp, scale, q);
    if (rotations.qlp.isSingular) return INCONSISTENT;

    tOlder = tNewer - (first.c * thetaBefore + first.s * delta) * mu;
    tNewer = tau - first.s * gamma * mu;
    muOlder = tOlder / second.r;
    muNewer = (tNewer - theta * muOlder) / corner;
    yield { residualNorm: r ? updateResidual(space, r, rotations, lanczos.next) : phi, solution };
  }
  solution(x);
  return lanczos.failure;
}

/**
 * When L turns singular the paper drops the last entry of u, which leaves an error of √eps at best. But
 * by then the null vector is known to full accuracy, so this takes it out of b and solves again.
 */
function* iterate(context: MethodContext): Iteration {
  const { space, A, M, b, bNorm, x, target } = context;
  const lanczos = new LanczosRecurrence(space, A, M, space.from(b));
  const [w, images, r] = [
    new OpenDirections(space),
    M && new OpenDirections(space),
    M && space.from(b),
  ];
  const workspace = { lanczos, w, images, r };
  const ending = yield* qlpSteps(context, workspace);
  if (ending !== INCONSISTENT) return ending;

  const image = (images ?? w).newer;
  const share = space.dot(b, w.newer) / space.dot(image, w.newer);
  const removed = Math.abs(share) * space.norm(image);
  let rest = space.axpyNorm(b, -share, image); // b ← b − share·M·w, without its null part
  if (r) space.copy(r, b);
  for (const v of [x, w.older, w.newer, images?.older, images?.newer]) if (v) space.zero(v);
  lanczos.restart(b);

  const steps = qlpSteps(context, workspace);
  let solution: ((out: Vector) => void) | undefined;
  // The rest of b is consistent only to rounding, and going below that would inflate x again.
  while (rest > Math.max(target, 1e-13 * bNorm)) {
    const step = steps.next();
    if (step.done) return step.value ?? BEST_FIT;
    ({ residualNorm: rest, solution } = step.value);
    yield { residualNorm: Math.hypot(rest, removed), solution };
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
  storage: "4 vectors beside x and b; 9 with a preconditioner",
  vectors: (_, preconditioned) => (preconditioned ? 9 : 4),
  iterate,
});
