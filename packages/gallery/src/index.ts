export * from "./general/index.js";
export * from "./symmetric/index.js";
export * from "./nonsymmetric/index.js";
export * from "./spectral/index.js";
export * from "./least-squares/index.js";
export * from "./nonlinear/index.js";
export { galleryPlugin } from "./plugin.js";
