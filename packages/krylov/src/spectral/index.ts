export { eigsh, eigshAsync, svds, svdsAsync } from "./svds.js";
export type { EigshOptions, SvdsOptions } from "./svds.js";
