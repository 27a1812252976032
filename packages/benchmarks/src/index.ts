export { benchmarksPlugin } from "./plugin.js";
export { meetsTarget, trialLabel } from "./report.js";
export type { BenchmarkReport, Report } from "./report.js";
