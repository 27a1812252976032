import { attachOperator } from "@krylov/core";
import type {
  CsrData,
  LinearOperator,
  Preconditioner,
  PreconditionerFactory,
  PreconditionerSetup,
} from "@krylov/core";
import { refreshPreconditioner, setUpPreconditioner } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import type { DirectInfo } from "@krylov/direct";
import type { FactorizationOptions } from "./options.js";
import type { FactorizationInfo } from "./report.js";

/** A factorization of `@krylov/direct`. */
export type Complete = Preconditioner<DirectInfo>;

/** Whether the options ask for complete factors, in whatever order has little fill. */
export function asksForComplete({
  dropTolerance,
  maxFill = Infinity,
  ordering = "amd",
}: FactorizationOptions): boolean {
  return dropTolerance === 0 && maxFill === Infinity && ordering === "amd";
}

/** Factors A completely. An `earlier` factorization is refreshed, which reuses its analysis. */
export function* factorCompletely(
  factory: PreconditionerFactory<object, DirectInfo>,
  A: LinearOperator,
  earlier?: Complete,
): Work<Complete> {
  if (!earlier) return yield* setUpPreconditioner(factory, A);
  yield* refreshPreconditioner(earlier, A);
  return earlier;
}

/** A complete factorization as the set-up of a preconditioner for A. Its left factor is the whole. */
export function completeSetup(A: CsrData, F: Complete): PreconditionerSetup<FactorizationInfo> {
  // Hermitian factors store one triangle.
  const entries = F.hermitian ? 2 * F.info.entries - A.rows : F.info.entries;
  const fill = entries / Math.max(1, A.columnIndices.length);
  return {
    info: { entries, fill, shift: 0, replacedPivots: F.info.perturbed },
    hermitian: F.hermitian,
    attach: (arena, adjoint) => attachOperator(arena, F, adjoint),
    attachFactor: (arena, side) =>
      side === "left" ? attachOperator(arena, F) : { apply: (x, y) => y.set(x) },
  };
}
