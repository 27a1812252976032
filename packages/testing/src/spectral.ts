import type { Entry } from "@krylov/core";
import type { ConformanceCase } from "./case.js";

export function spectralCases(entry: Entry): ConformanceCase[] {
  throw new Error(`There are no cases for the ${entry.kind} ${entry.name}.`);
}
