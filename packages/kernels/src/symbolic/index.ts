import { binary } from "../generated/symbolic.js";
import * as twins from "./twins.js";

/** What a sparse factorization needs before it starts: its tree of fronts, and its scales. */
export const symbolicKernels = { binary, serial: twins };
