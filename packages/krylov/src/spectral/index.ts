export { eigsh, eigshAsync, svds, svdsAsync } from "./svds.js";
export type { EigshOptions, EigshProblem, SvdsOptions } from "./svds.js";
