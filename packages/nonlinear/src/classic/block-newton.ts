import { KrylovError } from "@krylov/core";
import type { Ending, MatrixLike, NonlinearContext } from "@krylov/core";
import { blockJacobi } from "@krylov/preconditioners";
import { submatrix } from "@krylov/sparse";
import { checkedMatrix } from "../shared/jacobian.js";
import type { Direction } from "../shared/splitting.js";
import { blockSizeOf } from "./options.js";
import type { NonlinearSweepOptions } from "./options.js";

/** Fills in a block of g at x and returns that of J, both in the caller's units, unless they are not finite. */
type BlockReader = (
  x: Float64Array,
  start: number,
  end: number,
  gradient: Float64Array,
) => MatrixLike | undefined;

function blockReader({
  system,
  space,
  exponent,
  createPoint,
  evaluate,
}: NonlinearContext): BlockReader {
  if (system.block) return system.block.bind(system);
  const jacobian = system.jacobian?.bind(system);
  if (!jacobian) {
    const message =
      "A nonlinear sweep needs the entries of the Jacobian, and f has neither jacobian nor block.";
    throw new KrylovError("missing-entries", message, { argument: "f" });
  }
  const point = createPoint();
  return (x, start, end, gradient) => {
    point.x.set(x);
    const J = evaluate(point) && checkedMatrix(jacobian(x.slice()), "jacobian(x)", space.dimension);
    gradient.set(point.gradient.subarray(start, end).map((entry) => entry * 2 ** exponent));
    return J ? submatrix(J, { start, end }, { start, end }) : undefined;
  };
}

/**
 * Equation (8): each block in turn takes ω times a Newton step for its own equations, evaluated afresh
 * at the latest x. A `symmetric` sweep then comes back. The direction is the whole change of x.
 */
export function blockNewtonDirection(
  context: NonlinearContext,
  options: NonlinearSweepOptions,
  symmetric: boolean,
): Direction {
  const { space, system } = context;
  const read = blockReader(context);
  const size = blockSizeOf(system, options);
  const forward = Array.from({ length: Math.ceil(space.dimension / size) }, (_, j) => j * size);
  const starts = symmetric ? [...forward, ...forward.toReversed()] : forward;
  const x = new Float64Array(space.dimension);

  function relax(start: number, z: Float64Array): Ending | undefined {
    const blockSize = Math.min(size, x.length - start);
    const [gradient, change] = [new Float64Array(blockSize), new Float64Array(blockSize)];
    const given = read(x, start, start + blockSize, gradient);
    const block = given && checkedMatrix(given, "block(x, start, end)", blockSize);
    if (!block) return { status: "non-finite" };
    blockJacobi(block, { blockSize }).apply(gradient, change);
    for (let i = 0; i < blockSize; i++) {
      x[start + i] -= options.omega * change[i];
      z[start + i] -= options.omega * change[i];
    }
    return change.every(Number.isFinite) ? undefined : { status: "non-finite" };
  }

  return (point, z) => {
    x.set(point.x);
    space.zero(z);
    for (const start of starts) {
      const ending = relax(start, z);
      if (ending) return ending;
    }
    return undefined;
  };
}
