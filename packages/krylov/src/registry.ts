import { createRegistry } from "@krylov/core";
import type { Registry } from "@krylov/core";
import { densePlugin } from "@krylov/dense";
import { directPlugin } from "@krylov/direct";
import { galleryPlugin } from "@krylov/gallery";
import { ioPlugin } from "@krylov/io";
import { leastSquaresPlugin } from "@krylov/least-squares";
import { nonlinearPlugin } from "@krylov/nonlinear";
import { nonsymmetricPlugin } from "@krylov/nonsymmetric";
import { operatorsPlugin } from "@krylov/operators";
import { preconditionersPlugin } from "@krylov/preconditioners";
import { sparsePlugin } from "@krylov/sparse";
import { svdPlugin } from "@krylov/svd";
import { symmetricPlugin } from "@krylov/symmetric";
import { share } from "./lookup.js";

/**
 * The shared registry, which holds every built-in. `solve` and the other calls look names up in it.
 *
 * @example
 * registry.use(myPlugin);
 */
export const registry: Registry = /* @__PURE__ */ share(
  /* @__PURE__ */ createRegistry([
    sparsePlugin,
    densePlugin,
    operatorsPlugin,
    preconditionersPlugin,
    directPlugin,
    ioPlugin,
    galleryPlugin,
    symmetricPlugin,
    nonsymmetricPlugin,
    svdPlugin,
    leastSquaresPlugin,
    nonlinearPlugin,
  ]),
);
