import { attachOperator, memoryUsage, withArena } from "@krylov/core";
import type { Field, LinearOperator, Preconditioner, PreconditionerFactory } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";
import { ensure, ensureRefusal, unlessRefused } from "./case.js";
import type { ConformanceCase } from "./case.js";
import { grid, matrix, productsOnly, randomVector, S_ROWS, untidyS } from "./problems.js";
import { dot, ensureClose, multiply, norm, scaled } from "./reference.js";

/** M⁻¹·x, or M⁻ᴴ·x, on the current backend. It must agree with the plain `apply`, and keep x. */
function applied(M: LinearOperator, x: Float64Array, adjoint: boolean = false): Float64Array {
  const plain = new Float64Array(x.length);
  if (adjoint) M.applyAdjoint?.(x, plain);
  else M.apply(x, plain);
  ensure(plain.every(Number.isFinite), "The preconditioner returns NaN or Infinity.");
  withArena((arena) => {
    const product = attachOperator(arena, M, adjoint);
    const [input, y] = [arena.copy(x), arena.float64(x.length).fill(NaN)];
    product.apply(input, y);
    ensureClose(y, plain, 1e-9, "The attached product");
    ensure(input.join() === x.join(), "The preconditioner changed its input.");
    const fused = product.applyDot?.(input, y.fill(NaN)) ?? dot(x, plain);
    ensure(Math.abs(fused - dot(x, plain)) <= 1e-9 * norm(x) * norm(plain), "applyDot is wrong.");
  });
  return plain;
}

const probe = (M: LinearOperator, seed?: number): Float64Array =>
  randomVector(M.cols, M.field, seed);

export function preconditionerCases(
  factory: PreconditionerFactory,
  options: object,
): ConformanceCase[] {
  const { requires, supports } = factory;
  const fields: Field[] = supports.complex ? ["real", "complex"] : ["real"];
  const build = (A: CsrMatrix): Preconditioner => factory(A, { ...options });
  const samples = (): CsrMatrix[] =>
    fields.flatMap((field) =>
      (requires.symmetric ? [0] : [0, 0.3]).map((skew) => grid({ field, skew })),
    );
  /** The check on each sample. A preconditioner that needs a special structure may refuse some. */
  const onSamples = (check: (A: CsrMatrix, M: Preconditioner) => void) => (): void => {
    for (const A of samples()) {
      const M = requires.structure ? unlessRefused(() => build(A)) : build(A);
      if (M) check(A, M);
    }
  };

  const cases: Record<string, () => void> = {
    "approximates an inverse": onSamples((A, M) => {
      const x = probe(M);
      const image = {
        A: () => multiply(A, x),
        AᴴA: () => multiply(A, multiply(A, x), true),
        AAᴴ: () => multiply(A, multiply(A, x, true)),
      };
      const back = applied(M, image[M.approximates]());
      const cosine = dot(back, x) / (norm(back) * norm(x));
      ensure(
        cosine > (requires.structure ? 0 : 0.5),
        `M⁻¹·A·x makes a cosine of ${cosine} with x.`,
      );
      ensure(typeof M.info === "object", "It does not report what it did.");
    }),

    "has the adjoint that it offers": onSamples((_, M) => {
      const [x, y] = [probe(M), probe(M, 8)];
      const Mx = applied(M, x);
      const MHy = M.applyAdjoint ? applied(M, y, true) : undefined;
      ensure(
        !MHy || Math.abs(dot(Mx, y) - dot(x, MHy)) <= 1e-9 * norm(Mx) * norm(y),
        "The adjoint is wrong.",
      );
    }),

    "works at any scale, and refreshes for new values": onSamples((A, M) => {
      const x = probe(M);
      const direction = (N: LinearOperator): Float64Array => {
        const y = applied(N, x);
        return scaled(1 / norm(y), y);
      };
      const withValues = (values: Float64Array): CsrMatrix => CsrMatrix.adopt({ ...A, values });
      for (const power of M.approximates === "A" ? [-664, 664] : [-200, 200]) {
        ensureClose(
          direction(build(withValues(scaled(2 ** power, A.values)))),
          direction(M),
          1e-6,
          `M⁻¹·x at scale 2^${power}`,
        );
      }
      const changed = withValues(scaled(4, A.values));
      ensureClose(
        applied(M.refresh(changed), x),
        applied(build(changed), x),
        1e-6,
        "The refreshed M⁻¹·x",
      );
    }),

    "changes no input and leaks nothing": onSamples((A, M) => {
      applied(M, probe(M));
      const [before, entries] = [memoryUsage().inUse, `${A.columnIndices};${A.values}`];
      applied(build(A), probe(M));
      ensure(memoryUsage().inUse === before, "Memory was not freed.");
      ensure(entries === `${A.columnIndices};${A.values}`, "A was changed.");
    }),

    "gives finite numbers or an error on a bad pivot": () => {
      const zeroDiagonal = [
        [0, 2, 0],
        [1, 0, 3],
        [0, 1, 4],
      ];
      const stored = CsrMatrix.fromTriplets(
        3,
        3,
        [0, 0, 1, 1, 1, 2, 2],
        [0, 1, 0, 1, 2, 1, 2],
        [0, 2, 1, 0, 3, 1, 4],
      );
      const negativePivot = [
        [5, -3, 0, 3],
        [-3, 5, -3, 0],
        [0, -3, 5, -3],
        [3, 0, -3, 5],
      ];
      const others = [
        zeroDiagonal,
        negativePivot,
        [
          [0, 1],
          [1, 0],
        ],
        [
          [1, 0],
          [0, 0],
        ],
        [[0]],
        [[4]],
        [],
      ];
      for (const A of [stored, ...others.map((rows) => matrix(rows))]) {
        const M = unlessRefused(() => build(A));
        if (M) applied(M, new Float64Array(widthOf(M.field) * M.cols).fill(1));
      }
    },

    "takes unsorted and duplicate indices": () => {
      const M = unlessRefused(() => build(matrix(S_ROWS)));
      if (M) ensureClose(applied(build(untidyS()), probe(M)), applied(M, probe(M)), 1e-14);
    },

    "refuses what its metadata excludes": () => {
      ensureRefusal("unknown-option", () => factory(grid(), { ...options, noSuchOption: 1 }));
      if (requires.entries)
        ensureRefusal("missing-entries", () => factory(productsOnly(grid()), { ...options }));
      if (!supports.complex) ensureRefusal("unsupported", () => build(grid({ field: "complex" })));
    },
  };
  return Object.entries(cases).map(([name, run]) => ({ name, run }));
}
