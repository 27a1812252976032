export { columnScaling } from "./column-scaling.js";
export type { ColumnScalingInfo } from "./column-scaling.js";
export { ilq, incompleteQr } from "./ilq.js";
export type { IlqInfo, IlqOptions } from "./ilq.js";
export { orthogonalRowBlocks } from "./row-blocks.js";
export type { NormalOptions } from "./rows.js";
export { ssorNormal } from "./ssor-normal.js";
export type { SsorNormalInfo, SsorNormalOptions } from "./ssor-normal.js";
