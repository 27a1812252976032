// A storage format must hold the matrix that it is given, and multiply by it.
import { Arena } from "@krylov/core";
import type { CsrData, FormatEntry, LinearOperator } from "@krylov/core";
import { ensure } from "./case.js";
import type { ConformanceCase } from "./case.js";
import { assortedMatrices, randomVector } from "./problems.js";
import { ensureClose, ensureSameMatrix, multiply } from "./reference.js";

type Apply = (x: Float64Array, y: Float64Array) => void;

/** The product must overwrite y, whatever that held, and leave x alone. */
function checkProduct(A: CsrData, adjoint: boolean, apply: Apply, arena?: Arena): void {
  const given = randomVector(adjoint ? A.rows : A.cols, A.field);
  const expected = multiply(A, given, adjoint);
  const [x, y] = [given, expected].map(
    ({ length }) => arena?.float64(length) ?? new Float64Array(length),
  );
  x.set(given);
  apply(x, y.fill(NaN));
  ensureClose(y, expected, 1e-13, adjoint ? "Aᴴ·x" : "A·x");
  ensureClose(x, given, 0, "The x of a product");
}

export function formatCases(format: FormatEntry): ConformanceCase[] {
  const forEach = (check: (stored: LinearOperator, A: CsrData) => void) => (): void => {
    const originals = assortedMatrices(format.supports.complex);
    assortedMatrices(format.supports.complex).forEach((A, k) => {
      check(format.fromCsr(A), originals[k]);
      ensureSameMatrix(A, originals[k], "The matrix that was converted");
    });
  };
  const cases = {
    "keeps the shape and the entries": forEach((stored, A) => {
      const isAlike = stored.rows === A.rows && stored.cols === A.cols;
      ensure(
        isAlike && (stored.field ?? "real") === A.field,
        "The shape or the field has changed.",
      );
      if (stored.toCsr) ensureSameMatrix(stored.toCsr(), A, "The result of toCsr");
    }),
    "multiplies by A and by its adjoint": forEach((stored, A) => {
      checkProduct(A, false, (x, y) => stored.apply(x, y));
      if (stored.applyAdjoint) checkProduct(A, true, (x, y) => stored.applyAdjoint?.(x, y));
    }),
    "multiplies in a solver's memory": forEach((stored, A) => {
      const arena = new Arena();
      try {
        for (const adjoint of stored.applyAdjoint ? [false, true] : [false]) {
          const product = stored.attach?.(arena, adjoint);
          if (product) checkProduct(A, adjoint, (x, y) => product.apply(x, y), arena);
        }
      } finally {
        arena.dispose();
      }
    }),
  };
  return Object.entries(cases).map(([name, run]) => ({ name, run }));
}
