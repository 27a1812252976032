export { irlba } from "./irlba.js";
export type { IrlbaOptions } from "./irlba.js";
export { laneig } from "./laneig.js";
export type { LaneigOptions } from "./laneig.js";
export { lobpcg } from "./lobpcg.js";
export type { LobpcgOptions } from "./lobpcg.js";
export { lansvd } from "./lansvd.js";
export type { MassOptions, StoredBasisOptions } from "./shared/options.js";
export { svdPlugin } from "./plugin.js";
export { svdViaAugmented } from "./classic/via-augmented.js";
export { svdViaNormal } from "./classic/via-normal.js";

export { eigs, eigsAsync } from "./eigs/eigs.js";
export type { EigsOptions, EigsResult } from "./eigs/options.js";
export { conditionNumber } from "./condition-number.js";
export type { ConditionNumberOptions, ConditionNumberResult } from "./condition-number.js";
export { pca, pcaAsync } from "./pca/pca.js";
export type { PcaOptions, PcaResult } from "./pca/pca.js";

export { bidiagonalizationBackwardError, householderDefect } from "./diagnostics/backward-error.js";
export type { BackwardError } from "./diagnostics/backward-error.js";
export {
  maxInnerProduct,
  orthogonalityLevel,
  paigeOrthogonality,
} from "./diagnostics/orthogonality.js";
export type { RefinedBounds } from "./diagnostics/refine.js";
export { filterSpuriousValues, refineBounds, ritzErrorBounds } from "./diagnostics/ritz.js";
export type { RitzValues } from "./diagnostics/ritz.js";
