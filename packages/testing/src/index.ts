export type { ConformanceCase } from "./case.js";
export type { FileSample } from "./file.js";
export { conformanceCases } from "./conformance.js";
export type { ConformanceOptions } from "./conformance.js";
