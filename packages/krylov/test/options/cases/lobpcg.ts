import { bandedToeplitz, cholesky } from "krylov";
import { expect } from "vitest";

const A = bandedToeplitz(40, [-1, 2, -1]);
const lowest = { which: "smallest", rtol: 1e-4 };

export const cases = {
  lobpcg: {
    mass: (run) => expect(run([[6]], 1, { mass: [2] }).values[0]).toBeCloseTo(3, 12),
    preconditioner: (run) =>
      expect(run(A, 1, { ...lowest, preconditioner: cholesky(A) }).iterations).toBeLessThan(6),
    extra: (run) => expect(run(A, 1, { ...lowest, extra: 20 }).iterations).toBeLessThan(4),
  },
};
