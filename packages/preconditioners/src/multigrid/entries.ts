import type { Entry } from "@krylov/core";

export const entries: readonly Entry[] = [];
