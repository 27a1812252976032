export { inParts, nextPart, PAUSE_WORK } from "./parts.js";
export type { Steps } from "./parts.js";
export { sharedRecord } from "./record.js";
