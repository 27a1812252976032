export { saadProblem1, saadProblem2 } from "./saad.js";
export type { SaadProblem1Options, SaadProblem2Options } from "./saad.js";
