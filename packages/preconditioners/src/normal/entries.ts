import type { Entry } from "@krylov/core";
import { columnScaling } from "./column-scaling.js";
import { icholNormal } from "./ichol-normal.js";
import { ilq, incompleteQr } from "./ilq.js";
import { ssorNormal } from "./ssor-normal.js";

export const entries: readonly Entry[] = [
  columnScaling,
  ilq,
  incompleteQr,
  icholNormal,
  ssorNormal,
];
