import type { CsrData } from "../sparse/index.js";
import type { Rows } from "./types.js";

export { inChunks, inParts, nextPart, PAUSE_WORK } from "./parts.js";
export type { Steps } from "./parts.js";
export { sharedRecord } from "./record.js";
export type { Rows };

/** A staged matrix as the argument of a kernel. */
export function rowsOf({ rowPointers, columnIndices, values }: CsrData): Rows {
  return [rowPointers, columnIndices, values];
}
