// krylov's jobs on factorizations.
import type { Library } from "../library.js";
import { readCsr, readDoubles } from "./protocol.js";
import type { Job, Request } from "./protocol.js";

/** A hash of the bits of x. */
function checksum(x: Float64Array): number {
  const words = new Int32Array(x.buffer, x.byteOffset, 2 * x.length);
  return words.reduce((hash, word) => (Math.imul(hash, 31) + word) | 0, 0);
}

export const factorJobs = (library: Library, request: Request): Record<string, Job> => ({
  factor() {
    const [A, b] = [readCsr(request), readDoubles(request.folder, "b")];
    return () => {
      const x = library[request.method as "cholesky" | "lu"](A).solve(b);
      return { answer: () => x, details: { checksum: checksum(x) } };
    };
  },
  many() {
    const [A, b] = [readCsr(request), readDoubles(request.folder, "b")];
    // The last load is b itself, whose answer the runner checks.
    const loads = Array.from({ length: 50 }, (_, k) =>
      b.map((value, i) => value * (1 + 0.5 * Math.sin((49 - k) * i))),
    );
    return () => {
      const solver = library.createSolver(A);
      const isBlock = request.method === "solveMany";
      const results = isBlock ? solver.solveMany(loads) : loads.map((load) => solver.solve(load));
      solver.dispose();
      if (!results.every(({ converged }) => converged)) throw new Error("A solve did not converge");
      return { answer: () => results[49].x };
    };
  },
});
