export { defineBenchmark } from "./define.js";
export type {
  Bench,
  BenchmarkDefinition,
  BenchmarkEntry,
  BenchmarkInput,
  Finding,
  Measurement,
  Trial,
} from "./define.js";
