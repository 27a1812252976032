// krylov's jobs on what surrounds a solve: inspection, assembly, new values and the event loop.
import { withArena } from "@krylov/core";
import { inspect } from "@krylov/core/internal";
import { MatrixBuilder } from "@krylov/sparse";
import type { CsrMatrix } from "@krylov/sparse";
import type { Library } from "../library.js";
import { cloth, FRAMES } from "../problems/cloth.js";
import { residuals } from "../runner/check.js";
import { readCsr, readDoubles } from "./protocol.js";
import type { Job, Request } from "./protocol.js";

const nothing = (): number[] => [];

/**
 * (A + Aᵀ)/2. With `rounding`, the upper triangle is off in its last bit, and every tenth row has an
 * entry of 1e-17 without a mirror image, as an assembly leaves where terms should cancel.
 */
function symmetrized(A: CsrMatrix, rounding: boolean): CsrMatrix {
  const builder = new MatrixBuilder(A.rows, A.cols);
  for (let i = 0; i < A.rows; i++) {
    for (let k = A.rowPointers[i]; k < A.rowPointers[i + 1]; k++) {
      const j = A.columnIndices[k];
      const half = A.values[k] / 2;
      builder.add(i, j, rounding && j > i ? half * (1 + 2 ** -51) : half);
      builder.add(j, i, half);
    }
    if (rounding && i % 10 === 0) builder.add(i, (i + 12) % A.cols, 1e-17);
  }
  return builder.build();
}

export function overheadJobs(library: Library, request: Request): Record<string, Job> {
  const { folder, method, preconditioner } = request;
  const { side, update } = JSON.parse(request.options) as { side: number; update?: boolean };
  return {
    inspect() {
      const A = symmetrized(readCsr(request), method === "symmetric to rounding");
      return () => {
        if (!withArena((arena) => inspect(arena, A).isHermitian))
          throw new Error("The matrix was not found symmetric");
        return { answer: nothing };
      };
    },
    assemble() {
      const { n, addTo } = cloth(side, 0);
      const kept = new MatrixBuilder(n, n);
      let last: CsrMatrix | undefined;
      const builds: number[] = [];
      return () => {
        const builder = method === "new builder" ? new MatrixBuilder(n, n) : kept;
        builder.clear();
        addTo(builder);
        const start = performance.now();
        if (method === "refill with out") last = builder.build({ out: last });
        else builder.build();
        builds.push((performance.now() - start) / 1000);
        const median = builds.sort((a, b) => a - b)[builds.length >> 1];
        return { answer: nothing, details: { buildSeconds: median } };
      };
    },
    frames() {
      const frames = [0, 1, 2].map((k) => {
        const { n, addTo } = cloth(side, update ? 0.05 * k : 0);
        const builder = new MatrixBuilder(n, n);
        addTo(builder);
        const b = Float64Array.from(
          { length: n },
          (_, i) => Math.sin(i * i) + 0.3 * Math.cos(i * k),
        );
        return { A: builder.build(), b };
      });
      const choice = method === "auto" ? {} : { method, preconditioner };
      const solver = library.createSolver(frames[0].A, { ...choice, rtol: 1e-4 });
      const x = new Float64Array(frames[0].b.length);
      const answer = (): number[] => {
        const { A, b } = frames[(FRAMES - 1) % frames.length];
        if (residuals.solve(A, b, x, { name: "cloth" }) <= 1e-4) return [];
        throw new Error("The last frame's residual is above 1e-4");
      };
      return () => {
        let iterations = 0;
        for (let frame = 0; frame < FRAMES; frame++) {
          const { A, b } = frames[frame % frames.length];
          if (update) solver.update(A);
          iterations += solver.solve(b, { x0: x, out: x }).iterations;
        }
        return { answer, iterations };
      };
    },
    wait() {
      const [A, b] = [readCsr(request), readDoubles(folder, "b")];
      return async () => {
        let [last, longest] = [performance.now(), 0];
        const tick = (): void => {
          const now = performance.now();
          [last, longest] = [now, Math.max(longest, now - last)];
        };
        const timer = setInterval(tick, 1);
        const { x, iterations } = await library
          .solveAsync(A, b)
          .finally(() => clearInterval(timer));
        tick();
        return { answer: () => x, iterations, details: { waitSeconds: longest / 1000 } };
      };
    },
  };
}
