export { LanczosRecurrence, lanczosStep } from "./recurrence.js";
export type { LanczosVector } from "./recurrence.js";
