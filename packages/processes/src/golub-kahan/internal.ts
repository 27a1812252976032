export { GolubKahan, GolubKahanSide, startGolubKahan } from "./recurrence.js";
export type { BidiagonalSteps, GolubKahanStart, SideSettings } from "./recurrence.js";
