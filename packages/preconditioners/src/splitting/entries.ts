import type { Entry } from "@krylov/core";
import { adi } from "./adi.js";
import { banded, blockJacobi } from "./exact-part.js";
import { neumann } from "./neumann.js";
import { sor, ssor } from "./ssor.js";
import { stone } from "./stone.js";

export const entries: readonly Entry[] = [blockJacobi, ssor, sor, stone, adi, neumann, banded];
