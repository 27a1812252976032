import { asOperator, attachOperator, KrylovError } from "@krylov/core";
import type {
  Arena,
  LinearOperator,
  MatrixLike,
  NonlinearContext,
  NonlinearPoint,
  Product,
  Vector,
} from "@krylov/core";
import { checkEntries } from "@krylov/core/internal";

/** Checks a matrix that the problem's function `name` returned. Undefined if an entry is not finite. */
export function checkedMatrix(
  matrix: MatrixLike,
  name: string,
  order: number,
): LinearOperator | undefined {
  try {
    const J = asOperator(matrix, name, order);
    if (J.rows !== order || J.cols !== order || J.field === "complex") {
      const message = `${name} must be real and ${order}×${order}, but is ${J.field ?? "real"} and ${J.rows}×${J.cols}.`;
      throw new KrylovError("size-mismatch", message, { argument: "f" });
    }
    if (J.toCsr) checkEntries(J.toCsr(), name);
    return J;
  } catch (error) {
    // Far from the start an overflow is an outcome, and no misuse.
    if (error instanceof KrylovError && error.code === "non-finite") return undefined;
    throw error;
  }
}

/** The Jacobian at a method's present point, formed only when it is needed. */
export class Jacobian {
  private readonly context: NonlinearContext;
  private readonly arena: Arena;
  private point: NonlinearPoint;
  private formed?: { readonly operator: LinearOperator | undefined };
  private product?: Product;
  private nearby?: NonlinearPoint;

  constructor(context: NonlinearContext) {
    this.context = context;
    this.arena = context.createArena();
    this.point = context.start;
  }

  moveTo(point: NonlinearPoint): void {
    this.point = point;
    this.formed = this.product = undefined;
    this.arena.dispose();
  }

  /** J in the caller's units, with its entries if it has any. Undefined if they are not finite. */
  operator(): LinearOperator | undefined {
    const { system, space } = this.context;
    const order = space.dimension;
    this.formed ??= {
      operator: system.jacobian
        ? checkedMatrix(system.jacobian(space.toArray(this.point.x)), "jacobian(x)", order)
        : this.products(),
    };
    return this.formed.operator;
  }

  /** out = J·p, in the method's units. False if that is not finite. */
  apply(p: Vector, out: Vector): boolean {
    const { space, system, exponent } = this.context;
    if (!system.jacobian && !system.jacobianProduct) return this.difference(p, out);
    const J = system.jacobianProduct && !this.formed ? this.products() : this.operator();
    if (!J) return false;
    (this.product ??= attachOperator(this.arena, J, false, "jacobianProduct")).apply(p, out);
    // In two halves, since 2⁻ᵉ itself may be out of range.
    const half = exponent >> 1;
    for (const part of exponent === 0 ? [] : [half, exponent - half])
      space.scale(out, 2 ** -part, out);
    return true;
  }

  private products(): LinearOperator {
    const { system, space } = this.context;
    const x = space.toArray(this.point.x);
    const apply = (p: Float64Array, out: Float64Array): unknown => {
      if (system.jacobianProduct) return system.jacobianProduct(x, p, out);
      const message =
        "This preconditioner needs the Jacobian, and f has neither jacobian nor jacobianProduct.";
      throw new KrylovError("missing-entries", message, { option: "preconditioner" });
    };
    return { rows: space.dimension, cols: space.dimension, hermitian: true, apply };
  }

  /** A one-sided difference of gradients; the other side is tried at the edge of the domain. */
  private difference(p: Vector, out: Vector): boolean {
    const { space, evaluate, createPoint } = this.context;
    const nearby = (this.nearby ??= createPoint());
    const length = (Math.sqrt(Number.EPSILON) * (1 + space.norm(this.point.x))) / space.norm(p);
    return [length, -length].some((step) => {
      space.combine(nearby.x, 1, this.point.x, step, p); // x + step·p
      if (!evaluate(nearby)) return false;
      space.combine(out, 1, nearby.gradient, -1, this.point.gradient); // g(x + step·p) − g(x)
      space.scale(out, 1 / step, out);
      return true;
    });
  }
}
