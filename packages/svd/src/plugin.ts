import type { Plugin } from "@krylov/core";
import { irlba } from "./irlba.js";
import type { IrlbaOptions } from "./irlba.js";
import { laneig } from "./laneig.js";
import { lansvd } from "./lansvd.js";
import type { StoredBasisOptions } from "./options.js";
import { svdViaAugmented } from "./via-augmented.js";
import { svdViaNormal } from "./via-normal.js";

declare module "@krylov/core" {
  interface SvdMethods {
    lansvd: StoredBasisOptions;
    irlba: IrlbaOptions;
    svdViaNormal: StoredBasisOptions;
    svdViaAugmented: StoredBasisOptions;
  }
  interface EigenMethods {
    laneig: StoredBasisOptions;
  }
}

/** The methods for singular values and Hermitian eigenvalues, for a registry. */
export const svdPlugin: Plugin = {
  name: "@krylov/svd",
  entries: [lansvd, irlba, svdViaNormal, svdViaAugmented, laneig],
};
