import type { Entry } from "@krylov/core";

export const problems: readonly Entry[] = [];
