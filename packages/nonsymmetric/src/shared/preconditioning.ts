import { asOperator, KrylovError, SpaceOperator } from "@krylov/core";
import type {
  Iteration,
  MethodContext,
  OperatorLike,
  OptionSpecs,
  Preconditioner,
  Scalar,
  SolverOptions,
  Vector,
} from "@krylov/core";
import { preconditionerOn } from "@krylov/core/kit";
import { addCombination } from "@krylov/processes/kit";
import type { Applicable, TwoSided } from "@krylov/processes/kit";

/** A·M⁻¹, which remembers the M⁻¹·v of its last product. Without M it is A. */
export class RightPreconditioned implements TwoSided {
  /** Where M⁻¹·v goes. A flexible method gives each step its own. */
  image?: Vector;
  readonly adjoint: Applicable;
  private readonly context: MethodContext;
  private sum?: Vector;

  constructor(context: MethodContext) {
    const { space, A, M } = context;
    this.context = context;
    let scratch: Vector | undefined;
    this.adjoint = {
      applyAdd: (x, y, alpha, beta, z = y, w) => {
        if (!M) return A.adjoint.applyAdd(x, y, alpha, beta, z, w); // y = α·Aᴴx + β·z
        A.adjoint.apply(x, (this.image ??= space.create()));
        M.adjoint.apply(this.image, (scratch ??= space.create()));
        // y = α·M⁻ᴴAᴴx + β·z, and Re(yᴴw)
        if (w) return space.combineDot(y, alpha, scratch, beta, z, w);
        space.combine(y, alpha, scratch, beta, z);
        return 0;
      },
    };
  }

  applyAdd(x: Vector, y: Vector, alpha: number, beta: number, z?: Vector, w?: Vector): number {
    const { space, A, M } = this.context;
    M?.apply(x, (this.image ??= space.create()));
    return A.applyAdd(this.direction(x), y, alpha, beta, z, w); // y = α·A·M⁻¹x + β·z
  }

  /** out ← out + M⁻¹·V·y */
  addCorrection(out: Vector, V: readonly Vector[], y: readonly Scalar[]): void {
    const { space, M } = this.context;
    if (!M) return void addCombination(space, out, 1, V, y);
    const sum = (this.sum ??= space.create());
    space.zero(sum);
    addCombination(space, sum, 1, V, y);
    M.apply(sum, (this.image ??= space.create()));
    space.axpy(out, 1, this.image);
  }

  /** M⁻¹·v, if the last product was A·M⁻¹·v. */
  direction(v: Vector): Vector {
    return this.image ?? v;
  }
}

/** The option of the methods that can be preconditioned from either side. */
export interface SideOptions {
  /**
   * The method works on A·M⁻¹, on M⁻¹·A, or on L⁻¹·A·R⁻¹ for a preconditioner M = L·R that has `factors`.
   * Convergence is judged by the true residual on every side.
   */
  side: "right" | "left" | "split";
}

export const sideOptions: OptionSpecs<SideOptions> = {
  side: {
    type: "choice",
    choices: ["right", "left", "split"],
    default: "right",
    summary:
      "Where the preconditioner acts; only on the right is the method's residual the true one",
  },
};

/** The vectors that preconditioning adds, for a method that needs `onRight` of them on the right. */
export function sideVectors(
  { side }: SideOptions,
  preconditioned: boolean,
  onRight: number,
): number {
  return preconditioned ? Number(side !== "right") + (side === "left" ? 0 : onRight) : 0;
}

function factorsOf({ space }: MethodContext, options: SolverOptions): SpaceOperator[] {
  const { factors } = options.preconditioner as Partial<Preconditioner>;
  const prepare = (side: "left" | "right", factor: OperatorLike): SpaceOperator =>
    preconditionerOn(space, asOperator(factor, `factors.${side}`, space.dimension, space.field));
  if (factors) return [prepare("left", factors.left), prepare("right", factors.right)];
  const message =
    'side: "split" needs a preconditioner with factors: { left, right }, such as ilu. Use "right".';
  throw new KrylovError("unsupported", message, { option: "side" });
}

/** Gives a method that preconditions on the right, and needs no adjoint, the option `side`. */
export function onEitherSide<Options extends SideOptions>(
  iterate: (context: MethodContext, options: Options) => Iteration,
): (context: MethodContext, options: Options) => Iteration {
  function* fromLeft(context: MethodContext, options: Options, M: SpaceOperator): Iteration {
    const { space, A, b } = context;
    const [left, right] = options.side === "left" ? [M] : factorsOf(context, options as object);
    const scratch = space.create();
    left.apply(b, scratch);
    // The method sees a right-hand side of the same norm, so its estimates start from the true one.
    const gain = context.bNorm / space.norm(scratch);
    if (Number.isNaN(gain) || gain === 0) return { status: "non-finite" };
    if (gain === Infinity)
      return { status: "breakdown", message: "The preconditioner is singular." };
    space.scale(b, gain, scratch);
    const product = {
      apply(x: Vector, y: Vector): void {
        A.applyAdd(x, scratch, gain, 0); // scratch = gain·A·x
        left.apply(scratch, y);
      },
    };
    const both = new SpaceOperator({
      domain: space,
      range: space,
      product,
      adjoint: () => product,
    });
    return yield* iterate({ ...context, A: both, M: right }, options);
  }
  return (context, options) =>
    context.M && options.side !== "right"
      ? fromLeft(context, options, context.M)
      : iterate(context, options);
}
