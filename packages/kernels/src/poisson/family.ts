import { binary } from "../generated/poisson.js";
import * as twins from "./twins.js";

/** The passes of a fast Poisson solver. */
export const poissonKernels = { binary, split: twins };
