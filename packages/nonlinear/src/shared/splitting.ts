// The operator z = −M⁻¹g that turns a gradient into a direction, in its three forms.
import { asOperator, KrylovError } from "@krylov/core";
import type {
  Ending,
  NonlinearContext,
  NonlinearPoint,
  OperatorLike,
  OptionSpecs,
  PreconditionerFactory,
  SpaceOperator,
  Vector,
} from "@krylov/core";
import { preparePreconditioner } from "@krylov/core/internal";
import type { Jacobian } from "./jacobian.js";

/** Writes the direction at a point into z. It returns only why it could not. */
export type Direction = (point: NonlinearPoint, z: Vector, isDue: boolean) => Ending | undefined;

/** A preconditioner that needs x as well as the gradient, such as {@link blockSsorNewtonSplitting}. */
export interface NonlinearSplitting {
  readonly kind: "splitting";
  readonly name: string;
  /** z is a definite linear map of the gradient. Otherwise it need not point downhill. */
  readonly isLinear: boolean;
  /** Prepares for one run. */
  open(context: NonlinearContext, jacobian: Jacobian): Direction;
}

/** How a nonlinear method is preconditioned. */
export interface SplittingOptions {
  /**
   * A fixed operator or function that applies M⁻¹; a factory such as `incompleteCholesky`, which is
   * called on the present Jacobian; or a nonlinear splitting.
   */
  preconditioner:
    OperatorLike | PreconditionerFactory<never, object> | NonlinearSplitting | undefined;
  /** The options of a factory. */
  preconditionerOptions: object | undefined;
  /** The steps for which a factory's M is kept, or `"restart"` for a whole cycle. The default is 1. */
  refresh: number | "restart";
  /** The steps in a cycle, after which the last direction is forgotten. The default is no limit. */
  restart: number;
}

export const splittingOptions: OptionSpecs<SplittingOptions> = {
  preconditioner: {
    type: "object",
    summary: "A fixed M⁻¹, a factory to call on the Jacobian, or a nonlinear splitting",
  },
  preconditionerOptions: { type: "object", summary: "The options of a preconditioner's factory" },
  refresh: {
    type: "integer",
    min: 1,
    max: Infinity,
    choices: ["restart"],
    default: 1,
    summary: "The steps between set-ups of the preconditioner",
  },
  restart: {
    type: "integer",
    min: 1,
    max: Infinity,
    default: Infinity,
    summary: "The steps in a cycle",
  },
};

function descend(M: SpaceOperator, { gradient }: NonlinearPoint, z: Vector): undefined {
  M.applyAdd(gradient, z, -1, 0); // z = −M⁻¹g
  return undefined;
}

/** The direction from a preconditioner that is built for the Jacobian whenever that is due. */
export function rebuiltDirection(
  context: NonlinearContext,
  jacobian: Jacobian,
  factory: PreconditionerFactory<never, object>,
  options: object | undefined,
): Direction {
  const { space, system, exponent, details } = context;
  if (factory.requires.entries && !system.jacobian) {
    const message = `${factory.name} needs the entries of the Jacobian, and f has no jacobian.`;
    throw new KrylovError("missing-entries", message, { argument: "f" });
  }
  const arena = context.createArena();
  let M: SpaceOperator | undefined;
  let count = 0;
  return (point, z, isDue) => {
    if (!M || isDue) {
      const J = jacobian.operator();
      if (!J) return { status: "non-finite" };
      arena.dispose();
      try {
        M = preparePreconditioner(factory(J, options as never), space.within(arena), exponent);
      } catch (error) {
        if (!(error instanceof KrylovError && error.code === "bad-pivot")) throw error;
        return {
          status: "indefinite-matrix",
          message: `The preconditioner failed on the present Jacobian: ${error.message}`,
        };
      }
      details.refreshes = ++count;
    }
    return descend(M, point, z);
  };
}

/** A method's preconditioner, with its rule for refreshing. */
export interface Splitting {
  readonly isLinear: boolean;
  direction(point: NonlinearPoint, z: Vector, isRestart: boolean): Ending | undefined;
}

export function openSplitting(
  context: NonlinearContext,
  jacobian: Jacobian,
  { preconditioner, preconditionerOptions, refresh }: SplittingOptions,
): Splitting {
  const { space, exponent } = context;
  const given = preconditioner as
    NonlinearSplitting | PreconditionerFactory<never, object> | undefined;
  if (preconditionerOptions && given?.kind !== "preconditioner") {
    const message =
      "preconditionerOptions needs a preconditioner that is given by name, or as a factory.";
    throw new KrylovError("invalid-option", message, { option: "preconditionerOptions" });
  }
  let direction: Direction = ({ gradient }, z) => void space.scale(z, -1, gradient);
  if (given?.kind === "splitting") direction = given.open(context, jacobian);
  else if (given?.kind === "preconditioner")
    direction = rebuiltDirection(context, jacobian, given, preconditionerOptions);
  else if (preconditioner) {
    const operator = asOperator(preconditioner as OperatorLike, "preconditioner", space.dimension);
    const M = preparePreconditioner(operator, space, exponent);
    direction = (point, z) => descend(M, point, z);
  }
  let steps = 0;
  return {
    isLinear: given?.kind !== "splitting" || given.isLinear,
    direction: (point, z, isRestart) =>
      direction(point, z, refresh === "restart" ? isRestart : steps++ % refresh === 0),
  };
}

/**
 * Takes the direction z at a point, and returns ρ = −gᵀz. A nonlinear splitting may lead uphill, with
 * ρ ≤ 0; if `mend` is set, the gradient then serves for this step.
 */
export function descentDirection(
  { space }: NonlinearContext,
  splitting: Splitting,
  point: NonlinearPoint,
  z: Vector,
  isRestart: boolean,
  mend: boolean,
): number | Ending {
  const ending = splitting.direction(point, z, isRestart);
  const rho = ending ? NaN : -space.dot(point.gradient, z);
  if (rho > 0 && rho < Infinity) return rho;
  if (!splitting.isLinear && !mend && Number.isFinite(rho)) return rho;
  if (!splitting.isLinear && mend) {
    space.scale(z, -1, point.gradient);
    return space.dot(z, z);
  }
  if (ending || !Number.isFinite(rho)) return ending ?? { status: "non-finite" };
  // ρ has vanished with the gradient's square, or for a reason in M.
  return {
    status:
      rho === 0 && space.norm(point.gradient) < 1e-100 ? "stagnation" : "indefinite-preconditioner",
  };
}
