export { bandOrder } from "./cuthill-mckee.js";
export { balance, moduli } from "./equilibrate.js";
export { graphOf } from "./graph.js";
export { DIAGONAL_BIAS, matchRows } from "./matching.js";
export { MinHeap } from "./min-heap.js";
export { fillOrder } from "./minimum-degree.js";
export type { Elimination } from "./minimum-degree.js";
