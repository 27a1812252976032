import { directPlugin } from "@krylov/direct";
import { leastSquaresPlugin } from "@krylov/least-squares";
import { nonsymmetricPlugin } from "@krylov/nonsymmetric";
import { preconditionersPlugin } from "@krylov/preconditioners";
import { symmetricPlugin } from "@krylov/symmetric";
import { lookUpIn } from "./lookup.js";

/** Where `solve` and `lstsq` look names up. */
export const registry: ReturnType<typeof lookUpIn> = /* @__PURE__ */ lookUpIn([
  preconditionersPlugin,
  directPlugin,
  symmetricPlugin,
  nonsymmetricPlugin,
  leastSquaresPlugin,
]);
