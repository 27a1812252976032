import { cg, CsrMatrix, defineFormat, poisson2d, solve } from "krylov";
import { expect, test } from "vitest";
import { ones, product, relativeError } from "../../../test/support/plain.js";

test.each([(A) => A, Object.freeze])(
  "solvers multiply with a registered format's apply",
  (finish) => {
    let calls = 0;
    const format = defineFormat({
      name: "counted",
      summary: "Compressed rows that count their products",
      fromCsr: (entries) =>
        finish({
          rows: entries.rows,
          cols: entries.cols,
          toCsr: () => entries,
          apply(x, y) {
            calls++;
            y.set(product(entries, x));
          },
        }),
    });
    const P = poisson2d(6);
    const b = product(P, ones(36));
    const A = format.fromCsr(P);
    for (const call of [cg, solve, (...args) => solve(...args, { method: "qmr" })]) {
      calls = 0;
      expect(relativeError(call(A, b).x, ones(36))).toBeLessThan(1e-6);
      expect(calls).toBeGreaterThan(0);
    }
    const skewed = format.fromCsr(
      CsrMatrix.fromArray([
        [2, 1],
        [0, 2],
      ]),
    );
    expect(() => cg(skewed, [1, 1])).toThrow("symmetric");
  },
);
