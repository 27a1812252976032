export { harmonicRitz } from "./harmonic-ritz.js";
export type { HarmonicRitzPairs } from "./harmonic-ritz.js";
