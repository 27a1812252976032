import type { Plugin } from "@krylov/core";
import { problems as general } from "./general/problems.js";
import { problems as leastSquares } from "./least-squares/problems.js";
import { problems as nonlinear } from "./nonlinear/problems.js";
import { problems as nonsymmetric } from "./nonsymmetric/problems.js";
import { problems as spectral } from "./spectral/problems.js";
import { problems as symmetric } from "./symmetric/problems.js";

/** The generated linear problems, for a registry. */
export const galleryPlugin: Plugin = {
  name: "@krylov/gallery",
  entries: [general, symmetric, nonsymmetric, spectral, leastSquares, nonlinear].flat(),
};
