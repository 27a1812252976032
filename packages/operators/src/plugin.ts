import { defineOperator } from "@krylov/core";
import type { Entry, LinearOperator, Plugin } from "@krylov/core";
import {
  adjointOperator,
  normalOperator,
  productOperator,
  scaledOperator,
  shiftedOperator,
  sumOperator,
} from "./algebra.js";
import { diagonalOperator, functionOperator, identityOperator } from "./basic.js";
import { blockOperator, stackedOperator } from "./block.js";
import { complexOperator } from "./parts.js";

function entries(): Entry[] {
  const entry = (
    name: string,
    create: (...args: never[]) => LinearOperator,
    summary: string,
    distributed: boolean,
  ): Entry => defineOperator({ name, summary, create, supports: { complex: true, distributed } });
  return [
    entry(
      "functionOperator",
      functionOperator,
      "An operator from a function that gives A·x",
      false,
    ),
    entry("identityOperator", identityOperator, "The identity", false),
    entry("diagonalOperator", diagonalOperator, "Multiplication entry by entry", false),
    entry("shiftedOperator", shiftedOperator, "A − shift·I", true),
    entry("scaledOperator", scaledOperator, "A real or complex multiple of A", true),
    entry("sumOperator", sumOperator, "The sum of operators", true),
    entry("productOperator", productOperator, "The product of operators", true),
    entry("adjointOperator", adjointOperator, "Aᴴ", true),
    entry("normalOperator", normalOperator, "AᴴA, without forming it", true),
    entry("complexOperator", complexOperator, "A real operator for complex vectors", true),
    entry("blockOperator", blockOperator, "An operator from rows of blocks", false),
    entry("stackedOperator", stackedOperator, "Operators one below another", false),
  ];
}

/** The ways to make an operator, for a registry. */
export const operatorsPlugin: Plugin = {
  name: "@krylov/operators",
  entries: /* @__PURE__ */ entries(),
};
