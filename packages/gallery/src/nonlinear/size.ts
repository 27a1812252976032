import { KrylovError } from "@krylov/core";
import { shown } from "@krylov/core/internal";

export function checkSize(n: number, least: number, multipleOf: number = 1): void {
  if (Number.isInteger(n) && n >= least && n % multipleOf === 0) return;
  const kind = multipleOf === 1 ? "a whole number" : `a multiple of ${multipleOf}`;
  throw new KrylovError(
    "invalid-argument",
    `n must be ${kind} from ${least} up, not ${shown(n)}.`,
    {
      argument: "n",
    },
  );
}
