import type { Plugin } from "@krylov/core";
import type { RedBlackOptions } from "@krylov/sparse";
import { asifcg } from "./asifcg.js";
import type { CgCoefficients } from "./shared/cg-hooks.js";
import { cg } from "./cg.js";
import type { CgOptions } from "./cg.js";
import { chebyshev } from "./chebyshev.js";
import type { ChebyshevOptions } from "./chebyshev.js";
import { conjugateDirections } from "./classic/conjugate-directions.js";
import type { ConjugateDirectionsOptions } from "./classic/conjugate-directions.js";
import { cr } from "./cr.js";
import { hyperbolicPairsCg } from "./classic/hyperbolic-pairs-cg.js";
import type { HyperbolicPairsCgOptions } from "./classic/hyperbolic-pairs-cg.js";
import { lanczosCg } from "./classic/lanczos-cg.js";
import { mcr } from "./classic/mcr.js";
import type { McrOptions } from "./classic/mcr.js";
import { minres } from "./minres.js";
import type { MinresOptions } from "./minres.js";
import { minresQlp } from "./minres-qlp.js";
import { orthogonalDirection } from "./classic/orthogonal-direction.js";
import { reducedCg } from "./classic/reduced-cg.js";
import { reidCg } from "./classic/reid-cg.js";
import { restartedMinres } from "./classic/restarted-minres.js";
import type { RestartedMinresOptions } from "./classic/restarted-minres.js";
import { steepestDescent } from "./classic/steepest-descent.js";
import { symmbk } from "./classic/symmbk.js";
import type { SymmbkOptions } from "./classic/symmbk.js";
import { symmlq } from "./symmlq.js";
import type { SymmlqOptions } from "./symmlq.js";
import { threeTermCg } from "./classic/three-term-cg.js";
import { variational } from "./classic/variational.js";
import type { VariationalOptions } from "./classic/variational.js";

declare module "@krylov/core" {
  interface SolveDetails {
    /** `cg`, with `coefficients`. */
    readonly coefficients?: CgCoefficients;
    /** The norm of the part of b in `nullSpace`. */
    readonly removedNorm?: number;
    /** The 2×2 pivots that `asifcg` or `symmbk` took. */
    readonly blockPivots?: number;
    /** The point that `symmlq` returned. */
    readonly point?: "cg" | "lq";
    /** An estimate of ‖A‖. */
    readonly normEstimate?: number;
    /** The last interval of `chebyshev`. */
    readonly interval?: readonly [number, number];
  }

  interface Solvers {
    cg: CgOptions;
    minres: MinresOptions;
    minresQlp: object;
    symmlq: SymmlqOptions;
    cr: object;
    asifcg: object;
    chebyshev: ChebyshevOptions;
    mcr: McrOptions;
    symmbk: SymmbkOptions;
    lanczosCg: object;
    threeTermCg: object;
    variational: VariationalOptions;
    hyperbolicPairsCg: HyperbolicPairsCgOptions;
    orthogonalDirection: object;
    reducedCg: RedBlackOptions;
    reidCg: RedBlackOptions;
    restartedMinres: RestartedMinresOptions;
    steepestDescent: object;
    conjugateDirections: ConjugateDirectionsOptions;
  }
}

/** The solvers for symmetric systems, for a registry. */
export const symmetricPlugin: Plugin = {
  name: "@krylov/symmetric",
  entries: [
    cg,
    minres,
    minresQlp,
    symmlq,
    cr,
    asifcg,
    chebyshev,
    mcr,
    symmbk,
    lanczosCg,
    threeTermCg,
    variational,
    hyperbolicPairsCg,
    orthogonalDirection,
    reducedCg,
    reidCg,
    restartedMinres,
    steepestDescent,
    conjugateDirections,
  ],
};
