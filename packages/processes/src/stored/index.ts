export { golubKahan, implicitRestart } from "./golub-kahan.js";
export type { GolubKahanOptions, GolubKahanProcess } from "./golub-kahan.js";
export type { LanczosOptions, ProcessReport } from "./kept.js";
export { lanczos } from "./lanczos.js";
export type { LanczosProcess } from "./lanczos.js";
export type { ReorthogonalizationOptions } from "./options.js";
export { reorthogonalize } from "./reorthogonalize.js";
