import { Arena, jsBackend, KrylovError } from "@krylov/kernels";
import { checkNumbers, checkOutput } from "./checks.js";
import { attachCsr } from "./csr.js";
import { checkLength, isArrayLike } from "./input.js";
import type { LinearOperator, OperatorFunction, Product } from "./types.js";

/** The product with any operator, or with its adjoint, on arrays of the arena's backend. */
export function attachOperator(
  arena: Arena,
  A: LinearOperator,
  adjoint: boolean = false,
  name: string = "A",
): Product {
  const transposed = adjoint && !A.hermitian;
  if (A.attach && (!transposed || A.applyAdjoint)) return A.attach(arena, transposed);
  if (A.toCsr) return attachCsr(arena, A.toCsr(), transposed);
  const apply = transposed ? A.applyAdjoint : A.apply;
  if (apply) return callbackProduct(apply.bind(A), name);
  const message = `This method needs products with the adjoint, and ${name} has no applyAdjoint.`;
  throw new KrylovError("missing-adjoint", message, { argument: name });
}

/**
 * A user's function works on ordinary arrays of its own. Whatever it keeps, changes or returns, it
 * cannot reach a solver's vectors.
 */
function callbackProduct(callback: OperatorFunction, name: string): Product {
  let input: Float64Array | undefined;
  let output: Float64Array | undefined;
  return {
    apply(x, y) {
      (input ??= new Float64Array(x.length)).set(x);
      (output ??= new Float64Array(y.length)).fill(0);
      const returned = callback(input, output);
      if (returned instanceof Promise) {
        const message = `${name} returned a promise. An operator must be synchronous.`;
        throw new KrylovError("invalid-argument", message, { argument: name });
      }
      if (!isArrayLike(returned)) return y.set(output);
      checkLength(returned, `The result of ${name}`, y.length);
      y.set(returned as ArrayLike<number>);
    },
  };
}

/** An operator that is written once, against an arena. */
export interface KernelOperatorDefinition extends Pick<
  LinearOperator,
  "rows" | "cols" | "field" | "hermitian" | "distribution"
> {
  attach(arena: Arena, adjoint: boolean): Product;
  /** False if `attach` cannot give the adjoint. */
  readonly hasAdjoint?: boolean;
}

/** Completes an operator that has `attach`: `apply` and `applyAdjoint` run it on the plain twins. */
export function kernelOperator(definition: KernelOperatorDefinition): LinearOperator {
  if (typeof definition?.attach !== "function") {
    throw new KrylovError("invalid-argument", "kernelOperator takes { rows, cols, attach }.");
  }
  const { rows, cols, field = "real", hermitian, distribution, hasAdjoint = true } = definition;
  const plain = (adjoint: boolean): LinearOperator["apply"] => {
    let product: Product | undefined;
    const sizes = [distribution?.cols.count ?? cols, distribution?.rows.count ?? rows];
    const [from, to] = adjoint ? sizes.reverse() : sizes;
    return (x, y) => {
      checkNumbers(x, "x", from, field);
      checkOutput(y, "y", to, field);
      product ??= definition.attach(new Arena(jsBackend()), adjoint && !hermitian);
      product.apply(x instanceof Float64Array && x !== y ? x : Float64Array.from(x), y);
    };
  };
  return {
    rows,
    cols,
    field,
    hermitian,
    distribution,
    attach: (arena, adjoint) => definition.attach(arena, adjoint),
    apply: plain(false),
    applyAdjoint: hasAdjoint ? plain(true) : undefined,
  };
}
