export type { ConformanceCase } from "./case.js";
export { conformanceCases } from "./conformance.js";
export type { ConformanceOptions } from "./conformance.js";
