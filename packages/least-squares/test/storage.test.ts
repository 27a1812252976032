import { Arena } from "@krylov/core";
import {
  cgls,
  cgne,
  columnSor,
  craig,
  glsqr,
  kaczmarz,
  lscg,
  lslq,
  lsmr,
  lsqr,
} from "@krylov/least-squares";
import { expect, test, vi } from "vitest";
import { diagonalInverse, graded, randomVector, upTo, withSpectrum } from "./support.js";

const A = withSpectrum(60, 60, graded(60, 1e3));
const b = randomVector(60, 1);

test.each([lsqr, lsmr, lslq, cgls, cgne, craig, glsqr, lscg, kaczmarz, columnSor])(
  "$name allocates no vector in its loop",
  (method) => {
    const own = method === glsqr ? { initialVector: "constant" } : {};
    const preconditioner = method.supports.preconditioner ? diagonalInverse(upTo(60)) : undefined;
    for (const options of [{}, { damp: 1e-3 }, { preconditioner }]) {
      const [few, many] = [5, 40].map((maxIterations) => {
        const spies = ["allocate", "float64"].map((name) => vi.spyOn(Arena.prototype, name));
        expect(method(A, b, { ...own, ...options, maxIterations }).iterations).toBe(maxIterations);
        const made = spies.flatMap((spy) => spy.mock.results.map(({ value }) => value));
        for (const spy of spies) spy.mockRestore();
        // The matrix may be packed once a run has proved long, so only vectors count.
        return made.filter(
          (array) => array instanceof Float64Array && [60, 120].includes(array.length),
        ).length;
      });
      expect(many).toBe(few);
    }
  },
);
