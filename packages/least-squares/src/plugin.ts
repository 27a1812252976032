import type { Plugin } from "@krylov/core";
import { alsqr } from "./alsqr.js";
import type { AlsqrOptions } from "./alsqr.js";
import { cgls } from "./cgls.js";
import type { CglsOptions } from "./cgls.js";
import { cgne } from "./cgne.js";
import { craig } from "./craig.js";
import type { CraigOptions } from "./craig.js";
import { glsqr } from "./glsqr.js";
import type { GlsqrOptions } from "./glsqr.js";
import { hybridGcv } from "./hybrid-gcv.js";
import type { HybridGcvOptions } from "./hybrid-gcv.js";
import { irlsqr } from "./irlsqr.js";
import type { IrlsqrOptions } from "./irlsqr.js";
import { lscg } from "./classic/lscg.js";
import { lslq } from "./lslq.js";
import type { LslqOptions } from "./lslq.js";
import { lsmr } from "./lsmr.js";
import { lsqr } from "./lsqr.js";
import type { LsqrOptions } from "./lsqr.js";
import { columnSor, kaczmarz } from "./classic/sweeps.js";
import type { SweepOptions } from "./classic/sweeps.js";
import type { LslqFigures } from "./lslq.js";

declare module "@krylov/core" {
  interface SolveDetails extends Partial<LslqFigures> {
    /** The figures of each step of `lslq`, with `history`. */
    readonly history?: readonly LslqFigures[];
    /** `craig`, on request: x = x0 + Aᴴy. */
    readonly y?: Float64Array;
    /** The restarts of `alsqr`, `irlsqr` or `hybridGcv`. */
    readonly restarts?: number;
    /** The rank that `hybridGcv` chose. */
    readonly rank?: number;
    /** The rank that it chose at each dimension. */
    readonly ranks?: readonly number[];
    /** The size of its last projected problem. */
    readonly dimension?: number;
    /** The smallest singular values, as far as `alsqr` found them. */
    readonly singularValues?: Float64Array;
    /** `alsqr`, with `singularTriplets`. */
    readonly singularTriplets?: { values: Float64Array; u: Float64Array[]; v: Float64Array[] };
  }

  interface LeastSquaresMethods {
    lsqr: LsqrOptions;
    lsmr: object;
    lslq: LslqOptions;
    cgls: CglsOptions;
    cgne: object;
    craig: CraigOptions;
    glsqr: GlsqrOptions;
    alsqr: AlsqrOptions;
    irlsqr: IrlsqrOptions;
    hybridGcv: HybridGcvOptions;
    lscg: object;
    kaczmarz: SweepOptions;
    columnSor: SweepOptions;
  }
}

/** The least-squares methods, for a registry. */
export const leastSquaresPlugin: Plugin = {
  name: "@krylov/least-squares",
  entries: [
    lsqr,
    lsmr,
    lslq,
    cgls,
    cgne,
    craig,
    glsqr,
    alsqr,
    irlsqr,
    hybridGcv,
    lscg,
    kaczmarz,
    columnSor,
  ],
};
