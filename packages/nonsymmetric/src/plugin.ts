import type { Plugin } from "@krylov/core";
import { diom } from "./diom.js";
import type { DiomOptions } from "./diom.js";
import { dqgmres } from "./classic/dqgmres.js";
import type { DqgmresOptions } from "./classic/dqgmres.js";
import { orthores } from "./classic/orthores.js";
import type { OrthoresOptions } from "./classic/orthores.js";
import { axelsson } from "./classic/axelsson.js";
import type { AxelssonOptions } from "./classic/axelsson.js";
import { gcr } from "./gcr.js";
import type { GcrOptions } from "./gcr.js";
import { minimalResidual } from "./classic/minimal-residual.js";
import { orthodir } from "./classic/orthodir.js";
import type { OrthodirOptions } from "./classic/orthodir.js";
import { orthomin } from "./orthomin.js";
import type { OrthominOptions } from "./orthomin.js";
import { normalSymmlq } from "./classic/normal-symmlq.js";
import type { NormalSymmlqOptions } from "./classic/normal-symmlq.js";
import type { SideOptions } from "./shared/preconditioning.js";
import { stationary } from "./classic/stationary.js";
import type { StationaryOptions } from "./classic/stationary.js";
import { fom } from "./classic/fom.js";
import type { FomOptions } from "./classic/fom.js";
import { gmres } from "./gmres.js";
import type { GmresOptions } from "./gmres.js";
import { iom } from "./classic/iom.js";
import type { IomOptions } from "./classic/iom.js";
import { obliqueProjection } from "./classic/oblique-projection.js";
import type { ObliqueProjectionOptions } from "./classic/oblique-projection.js";
import { biLanczos } from "./classic/bi-lanczos.js";
import { bicg } from "./classic/bicg.js";
import { bicgstab } from "./bicgstab.js";
import type { BicgstabOptions } from "./bicgstab.js";
import { qmr } from "./qmr.js";
import type { ShadowOptions } from "./shared/two-sided/shadow.js";
import type { UsymOptions } from "./shared/usym/usym.js";
import { usymlq } from "./usymlq.js";
import type { UsymlqOptions } from "./usymlq.js";
import { usymqr } from "./usymqr.js";
import type { AdjointSolution } from "./shared/usym/with-adjoint.js";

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
