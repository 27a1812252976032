import { randomSparse } from "@krylov/gallery";
import { golubKahan, harmonicRitz } from "@krylov/processes";
import { expect, test } from "vitest";
import { dot, norm, product } from "../../../test/support/plain.js";

test.each(["real", "complex"])(
  "harmonic Ritz pairs of a %s matrix meet their condition",
  (field) => {
    const A = randomSparse(40, 25, { field });
    const gram = (y) => product(A, product(A, y, { adjoint: true }));
    const process = golubKahan(A, 6, { reorthogonalization: "full" });
    const { values, vectors } = harmonicRitz(process);
    expect([...values]).toEqual([...values].sort((a, b) => a - b));
    expect(values).toHaveLength(6);
    values.forEach((theta, j) => {
      const y = vectors.column(j);
      const defect = gram(y).map((entry, i) => entry - theta * y[i]);
      expect(norm(y)).toBeCloseTo(1, 13);
      for (let i = 0; i < 6; i++) expect(dot(defect, gram(process.u.column(i)))).toBeCloseTo(0, 10);
    });
    expect(() => harmonicRitz(golubKahan(A, 2, { form: "upper" }))).toThrow(/lower form/);
  },
);
