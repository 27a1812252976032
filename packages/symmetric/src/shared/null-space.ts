import { KrylovError } from "@krylov/core";
import type { Iteration, MethodContext, Vector, VectorSpace } from "@krylov/core";
import { checkVector, gramSchmidt } from "@krylov/core/kit";

/** A null vector, a list of them, or `"constant"` for the vector of ones. They need not be orthonormal. */
export type NullSpace = "constant" | ArrayLike<number> | readonly ArrayLike<number>[];

function refuse(problem: string): never {
  throw new KrylovError("invalid-option", `nullSpace ${problem}.`, { option: "nullSpace" });
}

/**
 * Removes from v its part in the span of an orthonormal basis, and returns the norm of the rest. One pass
 * leaves the rounding of a large part behind, so only a v that has almost none may do with `"none"`.
 */
export function removeSpan(
  space: VectorSpace,
  basis: readonly Vector[],
  v: Vector,
  repetition: "none" | "full" = "none",
): number {
  return basis.length > 0 ? gramSchmidt(space, basis, v, NaN, { repetition }).norm : space.norm(v);
}

/** An orthonormal basis of the span. Dependent vectors are dropped. */
export function nullBasis(space: VectorSpace, nullSpace: NullSpace): Vector[] {
  const given =
    nullSpace === "constant"
      ? new Float64Array(space.length).map((_, i) => +(i % space.width === 0))
      : nullSpace;
  const isList = Array.isArray(given) && typeof given[0] !== "number";
  const basis: Vector[] = [];
  for (const entries of isList ? given : [given]) {
    space.communicator.agree(() =>
      checkVector(entries, "nullSpace", space.share.count, space.field),
    );
    const v = space.from(entries);
    const before = space.norm(v);
    if (before === 0 && space.dimension > 0) refuse("holds a zero vector");
    const norm = removeSpan(space, basis, v, "full");
    if (!(norm > 1e-12 * before)) continue;
    space.scale(v, 1 / norm, v);
    basis.push(v);
  }
  return basis;
}

/** Throws unless A annihilates the basis. A wrong null vector would pass for an inconsistent b. */
function checkNullBasis({ space, A, matrixNorm }: MethodContext, basis: readonly Vector[]): void {
  const image = space.create();
  if (basis.some((v) => A.applyNorm(v, image) > 1e-6 * matrixNorm))
    refuse("holds a vector that A does not map to zero");
  space.release(image);
}

/**
 * Runs a recurrence on the part of b outside the null space, and keeps x outside it too: Lewis and
 * Rehm (1980), §4. x tends to A⁺b, which counts as converged only if the part removed is small enough.
 */
export function* outsideNullSpace(
  context: MethodContext,
  nullSpace: NullSpace,
  recurrence: (project: (v: Vector) => number) => Iteration,
): Iteration {
  const { space, b, bNorm, x, target, details, units } = context;
  const basis = nullBasis(space, nullSpace);
  if (context.restarts === 0) checkNullBasis(context, basis);
  const project = (v: Vector): number => removeSpan(space, basis, v);
  const solution = (out: Vector): void => {
    space.copy(out, x);
    project(out);
  };
  const removed = Math.hypot(...space.project(basis, b));
  details.removedNorm = removed * units.rhs;
  let rest = removeSpan(space, basis, b, "full");
  const isFitted = (): boolean =>
    removed > target && rest <= Math.max(target, Number.EPSILON * bNorm);

  const steps = recurrence(project);
  while (!isFitted()) {
    const step = steps.next();
    if (step.done) {
      project(x);
      return step.value;
    }
    rest = step.value.residualNorm;
    yield { ...step.value, residualNorm: Math.hypot(rest, removed), solution };
  }
  project(x);
  return {
    status: "inconsistent",
    message:
      "b has a part in the null space, of norm details.removedNorm. x is the shortest solution for the rest of b.",
  };
}
