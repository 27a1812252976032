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

/** Makes the registry entry of a storage format. */
export function defineFormat(definition: FormatDefinition): FormatEntry {
  return defineEntry("format", definition, { fromCsr: definition.fromCsr });
}

/** Makes the registry entry of a kind of operator. */
export function defineOperator<Arguments extends unknown[]>(
  definition: OperatorDefinition<Arguments>,
): OperatorEntry<Arguments> {
  return defineEntry("operator", definition, { create: definition.create });
}
