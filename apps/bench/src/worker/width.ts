import type { Field } from "krylov";

/** The doubles in one entry. */
export const widthOf = (field: Field | undefined): number => (field === "complex" ? 2 : 1);
