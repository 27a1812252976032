export { withSpectrum } from "./planted.js";
export type { SpectrumOptions } from "./planted.js";
export { doubleSingularValueMatrix, helioStandIn, lauchli } from "./published.js";
