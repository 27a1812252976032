import type { Entry } from "@krylov/core";
import { amg } from "./amg.js";

export const entries: readonly Entry[] = [amg];
