// For the sibling packages. It is not public, and may change in any release.
export { Keeper } from "./keeper.js";
export { aggregate, aggregateNodes, gaugesOf } from "./multigrid/aggregate.js";
export type { Aggregation } from "./multigrid/aggregate.js";
export { reportOf } from "./multigrid/amg.js";
export { attachCycle, SECOND_VISIT } from "./multigrid/cycle.js";
export { multiply } from "./multigrid/galerkin.js";
export type { Budget } from "./multigrid/galerkin.js";
export { buildHierarchy } from "./multigrid/hierarchy.js";
export type { Hierarchy, Limits } from "./multigrid/hierarchy.js";
export { checkDiagonal, diagonalOf, leadingSign, toCoarseScale } from "./multigrid/level.js";
export { combinedMode, isScalar, modesOf, stageModes } from "./multigrid/modes.js";
export type { Modes } from "./multigrid/modes.js";
export { nodeSizeOf } from "./multigrid/node-size.js";
export { clearDominated, DAMPING, jacobiStep, smoothAggregates } from "./multigrid/prolongator.js";
export { realForm } from "./multigrid/real-form.js";
export { tentativeProlongator } from "./multigrid/tentative.js";
export { buildRows } from "./multigrid/build-rows.js";
