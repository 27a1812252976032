export type { ReorthogonalizationOptions } from "./options.js";
