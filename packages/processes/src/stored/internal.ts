export { orthogonalizeAgainst } from "./gram-schmidt.js";
export { reorthogonalizationOptions } from "./options.js";
export { golubKahanSides, StoredProcess } from "./process.js";
export type { ProcessSettings, Side } from "./process.js";
export { eigenvaluesAt, eigenvectorsFor, nullVector } from "./tridiagonal.js";
export type { Tridiagonal } from "./tridiagonal.js";
