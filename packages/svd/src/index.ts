export { irlba } from "./irlba.js";
export type { IrlbaOptions } from "./irlba.js";
export { laneig } from "./laneig.js";
export { lansvd } from "./lansvd.js";
export type { StoredBasisOptions } from "./options.js";
export { svdPlugin } from "./plugin.js";
export { svdViaAugmented } from "./via-augmented.js";
export { svdViaNormal } from "./via-normal.js";
