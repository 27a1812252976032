export { defineNonlinear } from "./define.js";
export type { NonlinearMethod, NonlinearMethods } from "./define.js";
export type {
  NonlinearContext,
  NonlinearDefinition,
  NonlinearEntry,
  NonlinearIteration,
  NonlinearPoint,
} from "./method.js";
export type { NonlinearOptions } from "./options.js";
export type { NonlinearProblem, NonlinearSystem, Objective } from "./problem.js";
export type { MinimizeResult } from "./result.js";
