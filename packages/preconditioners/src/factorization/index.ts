import type { IluOptions } from "./ilu.js";
import type { IlupOptions } from "./ilup.js";
import type { IncompleteCholeskyOptions } from "./incomplete-cholesky.js";
import type { JacobiOptions } from "./jacobi.js";

declare module "@krylov/core" {
  interface Preconditioners {
    jacobi: JacobiOptions;
    incompleteCholesky: IncompleteCholeskyOptions;
    ilu: IluOptions;
    ilup: IlupOptions;
  }
}

export type { Ordering } from "./arrange.js";
export { ilu } from "./ilu.js";
export { ilup } from "./ilup.js";
export { incompleteCholesky } from "./incomplete-cholesky.js";
export { jacobi } from "./jacobi.js";
export type { JacobiInfo } from "./jacobi.js";
export type { FactorizationOptions } from "./options.js";
export type { FactorizationInfo } from "./report.js";
export type { IluOptions, IlupOptions, IncompleteCholeskyOptions, JacobiOptions };
