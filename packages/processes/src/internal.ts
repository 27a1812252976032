// For the sibling packages. What it adds to the kit is not public, and may change in any release.
export * from "./kit.js";
export { GolubKahan, GolubKahanSide } from "./golub-kahan/recurrence.js";
export { lanczosStep } from "./lanczos/recurrence.js";
export { orthogonalizeAgainst } from "./shared/orthogonalize.js";
export { reorthogonalizationOptions } from "./stored/options.js";
export { golubKahanSides, StoredProcess } from "./stored/process.js";
export type { ProcessSettings, Side } from "./stored/process.js";
export { eigenvectorsFor, nullVector } from "./stored/tridiagonal.js";
