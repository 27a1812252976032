import type { Plugin } from "@krylov/core";
import { diom } from "./direct/diom.js";
import type { DiomOptions } from "./direct/diom.js";
import { dqgmres } from "./direct/dqgmres.js";
import type { DqgmresOptions } from "./direct/dqgmres.js";
import { orthores } from "./direct/orthores.js";
import type { OrthoresOptions } from "./direct/orthores.js";
import { axelsson } from "./gcr/axelsson.js";
import type { AxelssonOptions } from "./gcr/axelsson.js";
import { gcr } from "./gcr/gcr.js";
import type { GcrOptions } from "./gcr/gcr.js";
import { minimalResidual } from "./gcr/minimal-residual.js";
import { orthodir } from "./gcr/orthodir.js";
import type { OrthodirOptions } from "./gcr/orthodir.js";
import { orthomin } from "./gcr/orthomin.js";
import type { OrthominOptions } from "./gcr/orthomin.js";
import { normalSymmlq } from "./normal-symmlq.js";
import type { NormalSymmlqOptions } from "./normal-symmlq.js";
import type { SideOptions } from "./shared/preconditioning.js";
import { stationary } from "./stationary.js";
import type { StationaryOptions } from "./stationary.js";
import { fom } from "./stored/fom.js";
import type { FomOptions } from "./stored/fom.js";
import { gmres } from "./stored/gmres.js";
import type { GmresOptions } from "./stored/gmres.js";
import { iom } from "./stored/iom.js";
import type { IomOptions } from "./stored/iom.js";
import { obliqueProjection } from "./stored/oblique-projection.js";
import type { ObliqueProjectionOptions } from "./stored/oblique-projection.js";
import { biLanczos } from "./two-sided/bi-lanczos.js";
import { bicg } from "./two-sided/bicg.js";
import { bicgstab } from "./two-sided/bicgstab.js";
import type { BicgstabOptions } from "./two-sided/bicgstab.js";
import { qmr } from "./two-sided/qmr.js";
import type { ShadowOptions } from "./two-sided/shadow.js";
import type { UsymOptions } from "./usym/usym.js";
import { usymlq } from "./usym/usymlq.js";
import type { UsymlqOptions } from "./usym/usymlq.js";
import { usymqr } from "./usym/usymqr.js";
import type { AdjointSolution } from "./usym/with-adjoint.js";

declare module "@krylov/core" {
  interface SolveDetails {
    /** `usymqr` and `usymlq`, with `adjointRhs`. */
    readonly adjoint?: AdjointSolution;
    /** Where `adaptiveWindow` ended. */
    readonly window?: number;
  }

  interface Solvers {
    gmres: GmresOptions;
    bicgstab: BicgstabOptions;
    gcr: GcrOptions;
    orthomin: OrthominOptions;
    diom: DiomOptions;
    qmr: ShadowOptions;
    usymqr: UsymOptions;
    usymlq: UsymlqOptions;
    bicg: ShadowOptions;
    minimalResidual: SideOptions;
    orthodir: OrthodirOptions;
    axelsson: AxelssonOptions;
    obliqueProjection: ObliqueProjectionOptions;
    fom: FomOptions;
    iom: IomOptions;
    dqgmres: DqgmresOptions;
    orthores: OrthoresOptions;
    biLanczos: ShadowOptions;
    normalSymmlq: NormalSymmlqOptions;
    stationary: StationaryOptions;
  }
}

/** The solvers for nonsymmetric systems, for a registry. */
export const nonsymmetricPlugin: Plugin = {
  name: "@krylov/nonsymmetric",
  entries: [
    gmres,
    bicgstab,
    gcr,
    orthomin,
    diom,
    qmr,
    usymqr,
    usymlq,
    bicg,
    minimalResidual,
    orthodir,
    axelsson,
    obliqueProjection,
    fom,
    iom,
    dqgmres,
    orthores,
    biLanczos,
    normalSymmlq,
    stationary,
  ],
};
