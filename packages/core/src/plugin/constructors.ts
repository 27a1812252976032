import { withArena } from "@krylov/kernels";
import { attachOperator } from "../operator/attach.js";
import { asOperator } from "../operator/input.js";
import { asymmetryError, inspect } from "../operator/inspect.js";
import type { CsrData, LinearOperator } from "../operator/types.js";
import { defineEntry } from "./entry.js";
import type { Description, Entry } from "./entry.js";

/** What {@link defineFormat} takes. */
export interface FormatDefinition extends Description<object> {
  /** Stores these entries in the format. */
  fromCsr(entries: CsrData): LinearOperator;
}

/** A registered way to store a matrix. */
export interface FormatEntry extends Entry<"format">, Pick<FormatDefinition, "fromCsr"> {}

/** What {@link defineOperator} takes. */
export interface OperatorDefinition<Arguments extends unknown[]> extends Description<object> {
  create(...args: Arguments): LinearOperator;
}

/** A registered way to make an operator. */
export interface OperatorEntry<Arguments extends unknown[] = unknown[]> extends Entry<"operator"> {
  create(...args: Arguments): LinearOperator;
}

declare module "./registry.js" {
  interface EntryTypes {
    format: FormatEntry;
    operator: OperatorEntry;
  }
}

/** A matrix that has entries would be multiplied in compressed rows. This one uses its own products. */
function withOwnProducts(A: LinearOperator): LinearOperator {
  if (A.attach || !A.toCsr) return A;
  const { rows, cols, field, hermitian } = A;
  const apply = A.apply.bind(A);
  const products = { rows, cols, field, hermitian, apply, applyAdjoint: A.applyAdjoint?.bind(A) };
  const attach: LinearOperator["attach"] = (arena, adjoint) =>
    attachOperator(arena, products, adjoint);
  const toCsr = A.toCsr.bind(A);
  const check = (symmetricFor?: string): number =>
    withArena((arena) => {
      const entries = inspect(arena, toCsr());
      if (symmetricFor !== undefined && entries.asymmetry)
        throw asymmetryError(entries, entries.asymmetry, symmetricFor);
      return entries.norm;
    });
  if (!Object.isExtensible(A)) return { ...products, attach, inspect: check, toCsr };
  return Object.defineProperties(A, { attach: { value: attach }, inspect: { value: check } });
}

/**
 * Makes the registry entry of a storage format. Solvers multiply with the `apply` of a matrix that it
 * made, and read `toCsr` only where they need entries.
 */
export function defineFormat(definition: FormatDefinition): FormatEntry {
  return defineEntry("format", definition, {
    fromCsr: (entries: CsrData) => withOwnProducts(asOperator(definition.fromCsr(entries))),
  });
}

/** Makes the registry entry of a kind of operator. */
export function defineOperator<Arguments extends unknown[]>(
  definition: OperatorDefinition<Arguments>,
): OperatorEntry<Arguments> {
  return defineEntry("operator", definition, { create: definition?.create });
}
