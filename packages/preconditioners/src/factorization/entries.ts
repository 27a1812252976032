import type { Entry } from "@krylov/core";
import { ilu } from "./ilu.js";
import { ilup } from "./ilup.js";
import { incompleteCholesky } from "./incomplete-cholesky.js";
import { jacobi } from "./jacobi.js";

export const entries: readonly Entry[] = [jacobi, incompleteCholesky, ilu, ilup];
