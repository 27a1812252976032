export { bandOrder } from "./cuthill-mckee.js";
export { balance, balancing } from "./equilibrate.js";
export { graphOf } from "./graph.js";
export { DIAGONAL_BIAS, matchRows } from "./matching.js";
export { fillOrder } from "./minimum-degree.js";
export type { Elimination } from "./minimum-degree.js";
