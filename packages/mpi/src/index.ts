export { distributeRows } from "./distribute.js";
export type { DistributeOptions } from "./distribute.js";
export type { DistributedMatrix } from "./matrix.js";
export { distributedBlockJacobi, distributedJacobi, mpiPlugin } from "./preconditioners.js";
export type { DistributedBlockJacobiOptions } from "./preconditioners.js";
export { readDistributedMatrix } from "./read.js";
export { startMpi } from "./world.js";
export type { World } from "./world.js";
