// The names in a call of svds or eigsh, and the options that the driver cannot check by itself.
import { KrylovError } from "@krylov/core";
import type { MatrixLike, PreconditionerFactory } from "@krylov/core";
import { setUpPreconditioner } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { preconditionersPlugin } from "@krylov/preconditioners";
import { svdPlugin } from "@krylov/svd";
import { lookUpIn } from "../lookup.js";

export const registry: ReturnType<typeof lookUpIn> = /* @__PURE__ */ lookUpIn([
  svdPlugin,
  preconditionersPlugin,
]);

type Options = Record<string, unknown>;

/** The options with their preconditioner set up, if it is given by name or as a factory. */
export function* withPreconditioner(A: MatrixLike, given: Options): Work<Options> {
  const { preconditioner: choice, preconditionerOptions: own, ...options } = given;
  const preconditioner = choice === "none" ? undefined : choice;
  const factory = (
    typeof preconditioner === "string"
      ? registry.get("preconditioner", preconditioner)
      : preconditioner
  ) as PreconditionerFactory | undefined;
  if (factory?.kind === "preconditioner")
    return { ...options, preconditioner: yield* setUpPreconditioner(factory, A, own as Options) };
  if (own === undefined) return { ...options, preconditioner };
  const message = "preconditionerOptions needs a preconditioner that is given by name.";
  throw new KrylovError("invalid-option", message, { option: "preconditionerOptions" });
}

/** Refuses what contradicts a shift or a preconditioner. */
export function checkShift({ shift, which, preconditioner }: Options): void {
  const refuse = (option: string, message: string): never => {
    throw new KrylovError("invalid-option", message, { option });
  };
  if (shift !== undefined && (which === "largest" || which === "both-ends"))
    refuse("which", `shift asks for the values nearest to it, so which cannot be "${which}".`);
  if (preconditioner === undefined) return;
  if (shift !== undefined)
    refuse("preconditioner", "shift uses a factorization, and no preconditioner.");
  if (which === "magnitude" || which === "both-ends")
    refuse("preconditioner", 'A preconditioner serves only which: "smallest" or "largest".');
}
