// The parts of amg from which @krylov/mpi builds it across ranks.
export { aggregate, nodeGraph, strongCouplings } from "./multigrid/aggregate.js";
export { checkDiagonal, modesOf } from "./multigrid/amg.js";
export { attachCycle } from "./multigrid/cycle.js";
export { workOf } from "./multigrid/galerkin.js";
export type { Budget } from "./multigrid/galerkin.js";
export { buildHierarchy, propagate, rescale, unitScale } from "./multigrid/hierarchy.js";
export type { Coarsening, Hierarchy } from "./multigrid/hierarchy.js";
export { realForm } from "./multigrid/real-form.js";
export { toJacobiStep, withoutWeakCouplings } from "./multigrid/smooth.js";
export { tentativeProlongator } from "./multigrid/tentative.js";
export type { Modes } from "./multigrid/tentative.js";
