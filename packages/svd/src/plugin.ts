import type { Plugin } from "@krylov/core";
import { irlba } from "./irlba.js";
import type { IrlbaOptions } from "./irlba.js";
import { laneig } from "./laneig.js";
import type { LaneigOptions } from "./laneig.js";
import { lobpcg } from "./lobpcg.js";
import type { LobpcgOptions } from "./lobpcg.js";
import { lansvd } from "./lansvd.js";
import type { StoredBasisOptions } from "./shared/options.js";
import { svdViaAugmented } from "./classic/via-augmented.js";
import { svdViaNormal } from "./classic/via-normal.js";

declare module "@krylov/core" {
  interface SvdMethods {
    lansvd: StoredBasisOptions;
    irlba: IrlbaOptions;
    svdViaNormal: StoredBasisOptions;
    svdViaAugmented: StoredBasisOptions;
  }
  interface EigenMethods {
    laneig: LaneigOptions;
    lobpcg: LobpcgOptions;
  }
}

/** The methods for singular values and Hermitian eigenvalues, for a registry. */
export const svdPlugin: Plugin = {
  name: "@krylov/svd",
  entries: [lansvd, irlba, svdViaNormal, svdViaAugmented, laneig, lobpcg],
};
