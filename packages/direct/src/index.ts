declare module "@krylov/core" {
  interface Preconditioners {
    cholesky: object;
    ldl: object;
    lu: object;
  }
}

export { cholesky, directPlugin, ldl, lu } from "./factorizations.js";
export type { Factorization, FactorizationFactory, HermitianInfo } from "./factorizations.js";
export type { DirectInfo, Inertia } from "./numeric.js";
