// A method has to take an operator on trust. After a run has failed, a few products tell whether it could.
import { withArena } from "@krylov/kernels";
import { DEFAULT_SEED } from "../random.js";
import type { SpaceOperator } from "../space/space-operator.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { Status } from "./run.js";

/** Rounding stays below this share of a product, and single precision does not. */
const INEXACT = 1e-10;
/** The same for the two sides of yᴴ(A·x) = (Aᴴy)ᴴx, which an ill-conditioned inverse rounds more. */
const MISMATCH = 1e-6;

/** Whether a run failed by itself, and was not cut short by the caller. */
export function hasFailed(status: Status | undefined, maxIterations: number | undefined): boolean {
  if (status === "max-iterations") return maxIterations === undefined;
  return status !== undefined && status !== "stopped" && status !== "non-finite";
}

/** Hands over random vectors x and y of the domain and the range of A, with A·x. */
function probe<Finding>(
  A: SpaceOperator,
  test: (domain: VectorSpace, range: VectorSpace, x: Vector, y: Vector, Ax: Vector) => Finding,
): Finding {
  return withArena((arena) => {
    const [domain, range] = [A.domain.within(arena), A.range.within(arena)];
    const [x, y, Ax] = [domain.create(), range.create(), range.create()];
    domain.randomize(x, DEFAULT_SEED);
    range.randomize(y, DEFAULT_SEED + 1);
    A.apply(x, Ax);
    return test(domain, range, x, y, Ax);
  }, A.domain.arena.backend);
}

/** Whether B is not the adjoint of A, to within a share of the size of their products. */
export function isNotAdjoint(
  A: SpaceOperator,
  B: SpaceOperator,
  share: number = MISMATCH,
): boolean {
  return probe(A, (domain, range, x, y, Ax) => {
    const By = domain.create();
    const size = range.norm(Ax) + B.applyNorm(y, By);
    return Math.abs(range.dot(y, Ax) - domain.dot(By, x)) > share * size;
  });
}

/** A sentence on what is wrong with an operator that a method needs to be linear, and perhaps more. */
export function findFault(
  A: SpaceOperator,
  needs: { readonly symmetric?: boolean; readonly adjoint?: boolean },
): string | undefined {
  const defect = probe(A, (domain, range, x, y, Ax) => {
    const size = range.norm(Ax);
    domain.scale(x, -0.7, x);
    return size === 0 ? "zero" : A.applyNorm(x, y, 1, 0.7, Ax) / size;
  });
  if (defect === "zero") return "A·x is zero for a random x: A must write it into y, or return it.";
  if (defect > INEXACT) return `A is linear only to a relative ${defect.toExponential(0)}.`;
  if (needs.symmetric) return isNotAdjoint(A, A) ? "A is not symmetric." : undefined;
  if (needs.adjoint && isNotAdjoint(A, A.adjoint))
    return "applyAdjoint is not the adjoint of apply: test it with checkAdjoint.";
  return undefined;
}
