export { minimize, minimizeAsync } from "./minimize.js";
export type { MinimizeOptions } from "./minimize.js";
