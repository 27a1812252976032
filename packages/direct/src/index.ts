export type { FactorizationInfo, Inertia } from "./numeric.js";
