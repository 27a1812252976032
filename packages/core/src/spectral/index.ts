export { defineEigen, defineSvd } from "./define.js";
export type { EigenMethod, EigenMethods, SvdMethod, SvdMethods } from "./define.js";
export type {
  RitzPair,
  SpectralContext,
  SpectralDefinition,
  SpectralIteration,
  SpectralMethod,
  SpectralOutcome,
  SpectralStep,
} from "./method.js";
export type { EigenOptions, SpectralOptions, SvdOptions, Which } from "./options.js";
export type { MassLike } from "./mass.js";
export type { Columns, EigenResult, SpectralAttempt, SpectralResult, SvdResult } from "./result.js";
