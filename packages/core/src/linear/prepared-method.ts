import { KrylovError } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { preparePreconditioner } from "../driver/prepare.js";
import { asOperator } from "../operator/input.js";
import type { OperatorLike } from "../operator/types.js";
import type { SpaceOperator } from "../space/space-operator.js";
import type { Traits } from "./goal.js";
import type { LinearMethod } from "./method.js";
import type { Planning } from "./planning.js";
import type { SystemData } from "./system-data.js";

/** A method with its preconditioner on the kernels. */
export interface PreparedMethod {
  readonly method: LinearMethod;
  /** The preconditioner as it was given, and as the method applies it. */
  readonly preconditioner?: OperatorLike;
  readonly M?: SpaceOperator;
  readonly traits?: Traits;
  /** What makes use of the traits. */
  readonly planning?: Planning;
}

/** Checks that a preconditioner suits the method, and puts it in the memory of `arena`. */
export function prepareMethod(
  arena: Arena,
  { A, exponent }: SystemData,
  method: LinearMethod,
  preconditioner: OperatorLike | undefined,
): PreparedMethod {
  if (!preconditioner) return { method };
  const { name, kind, definition } = method;
  const wanted = kind === "solver" ? "A" : (definition.preconditions ?? "AᴴA");
  const space = (wanted === "AAᴴ" ? A.range : A.domain).within(arena);
  if ((preconditioner as { kind?: unknown }).kind === "preconditioner") {
    const { name: factory } = preconditioner as { name: string };
    const message = `The preconditioner must be built first: pass ${factory}(A), not ${factory}.`;
    throw new KrylovError("invalid-option", message, { option: "preconditioner" });
  }
  const inverse = asOperator(preconditioner, "preconditioner", space.dimension, space.field);
  const { approximates = wanted } = inverse as { approximates?: string };
  if (approximates !== wanted && approximates !== "A") {
    const message = `${name} needs a preconditioner that approximates ${wanted}, not ${approximates}.`;
    throw new KrylovError("unsupported", message, { option: "preconditioner" });
  }
  const M = preparePreconditioner(inverse, space, (kind === "solver" ? 1 : 2) * exponent);
  return { method, preconditioner, M };
}
