declare module "@krylov/core" {
  interface Preconditioners {
    cholesky: Record<string, never>;
    ldl: Record<string, never>;
    lu: Record<string, never>;
  }
}

export { cholesky, directPlugin, ldl, lu } from "./factorizations.js";
export type { Factorization, FactorizationFactory, HermitianInfo } from "./factorizations.js";
export type { DirectInfo, Inertia } from "./numeric.js";
