import { symmetricPlugin } from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import { hasMatrices, loadMatrix, loadRhs, matrixIndex } from "../../../test/support/matrices.js";
import { expectNear, ones, product, relativeResidual } from "./support.js";

const recommended = symmetricPlugin.entries.filter(({ tier }) => tier === "recommended");
const general = recommended.filter(({ requires }) => !requires.definite);
const mustSolve = { nos3: recommended, nos5: recommended, e05r0000: general, tuma1: general };
const symmetric = matrixIndex.filter(({ kind }) =>
  ["spd", "symmetric-indefinite", "hermitian"].includes(kind),
);

describe.skipIf(!hasMatrices)("public matrices, with no preconditioner", () => {
  test("are all there", () =>
    expect(symmetric.map(({ name }) => name)).toEqual(
      expect.arrayContaining(Object.keys(mustSolve)),
    ));

  test.each(symmetric)(
    "$name",
    async ({ name, kind, rhs, nnz }) => {
      const A = await loadMatrix(name);
      const b = rhs
        ? await loadRhs(name)
        : product(A, ones(A.field === "complex" ? 2 * A.rows : A.rows));
      for (const method of recommended) {
        const isRequired = mustSolve[name]?.includes(method);
        // The other runs only have to tell the truth, so they get a budget.
        const maxIterations = isRequired ? undefined : Math.min(5000, Math.ceil(1e8 / nnz));
        const result = method(A, b, { maxIterations });
        const truth = relativeResidual(A, b, result.x);
        expect(result.converged, result.message).toBe(isRequired || truth <= 1e-8);
        if (isRequired) expect(truth).toBeLessThanOrEqual(1e-8);
        if (result.converged) continue;
        expectNear(result.relativeResidual, truth, 1e-5);
        const mayBeIndefinite = kind === "symmetric-indefinite" && method.requires.definite;
        expect(
          ["max-iterations", ...(mayBeIndefinite ? ["indefinite-matrix", "breakdown"] : [])],
          result.message,
        ).toContain(result.status);
      }
    },
    60_000,
  );
});
