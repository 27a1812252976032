import type { Entry } from "@krylov/core";
import { fastPoisson } from "./fast-poisson.js";

export const entries: readonly Entry[] = [fastPoisson];
