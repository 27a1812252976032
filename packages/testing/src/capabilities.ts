// What an entry's metadata promises, and what it says the entry refuses.
import { kernelOperator } from "@krylov/core";
import type { Field, LinearOperator } from "@krylov/core";
import { ensure, ensureRefusal } from "./case.js";
import type { ConformanceCase } from "./case.js";
import { C, diagonal, grid, productsOnly, randomVector, rectangle, S_ROWS } from "./problems.js";
import type { GridShape } from "./problems.js";
import { multiply, sum } from "./reference.js";
import type { Options, Subject } from "./subject.js";

/** A positive diagonal that differs from entry to entry, with a size that suits a diagonal of 5. */
function unevenScaling(size: number, field: Field, power: number): LinearOperator {
  const width = field === "complex" ? 2 : 1;
  const apply = (x: Float64Array, y: Float64Array): void =>
    x.forEach((value, i) => (y[i] = value / (5 + (Math.floor(i / width) % 3)) ** power));
  return kernelOperator({
    rows: size,
    cols: size,
    field,
    hermitian: true,
    attach: () => ({ apply }),
  });
}

/** The classes of problem that the metadata claims, each with and without a start and a preconditioner. */
export function capabilityCases(subject: Subject): ConformanceCase[] {
  const { requires, supports, definition } = subject.method;
  const fields: Field[] = supports.complex ? ["real", "complex"] : ["real"];

  const variants = (size: number, field: Field, x0: Float64Array): Options[] => [
    {},
    { x0 },
    ...(supports.preconditioner
      ? [{ preconditioner: unevenScaling(size, field, subject.fits ? 2 : 1) }]
      : []),
  ];
  const square = (shape: GridShape) => (): void => {
    for (const field of fields) {
      const A = grid({ ...shape, field });
      const x = randomVector(A.cols, field);
      for (const options of variants(A.cols, field, randomVector(A.cols, field, 8))) {
        subject.solveTo(x, A, multiply(A, x), options);
      }
    }
  };

  const cases: Record<string, (() => void) | false | undefined> = {
    "solves a definite system": square({}),
    // Only a symmetric method promises this. A restarted or truncated one may stall.
    "solves an indefinite system":
      requires.symmetric && !requires.definite && square({ indefinite: true }),
    "tells the truth on an indefinite system":
      !requires.structure &&
      (() => {
        subject.attempt(grid({ indefinite: true }), randomVector(144), { maxIterations: 500 });
      }),
    "solves a nonsymmetric system": !requires.symmetric && square({ skew: 0.3 }),

    "solves a shifted system":
      !subject.fits &&
      (() => {
        const A = grid();
        const x = randomVector(A.cols);
        subject.solveTo(x, A, sum(multiply(A, x), 1.5, x), { shift: -1.5 });
      }),

    "gains from its preconditioner":
      supports.preconditioner &&
      (() => {
        // M is exact for this diagonal matrix, on which no method gets far in 20 steps without it.
        const entries = Float64Array.from({ length: 100 }, (_, i) => 1e-4 ** (i / 100));
        const [A, b] = [diagonal(...entries), randomVector(100)];
        const preconditioner = diagonal(
          ...entries.map((entry) => entry ** (subject.fits ? -2 : -1)),
        );
        const [plain, helped] = [undefined, preconditioner].map(
          (M) => subject.attempt(A, b, { preconditioner: M, maxIterations: 20 }).residualNorm,
        );
        ensure(
          helped < plain / 10,
          `An exact preconditioner left a residual of ${helped}, and none left ${plain}.`,
        );
      }),

    "fits a tall system":
      subject.fits &&
      (() => {
        for (const field of fields) {
          const A = rectangle(90, 40, field);
          const b = requires.consistent
            ? multiply(A, randomVector(40, field))
            : randomVector(90, field);
          const size = definition.preconditions === "AAᴴ" ? 90 : 40;
          for (const options of variants(size, field, randomVector(40, field, 8)))
            subject.solve(A, b, options);
        }
      }),

    "solves a wide system":
      subject.fits &&
      (() => {
        for (const field of fields) {
          const A = rectangle(40, 90, field);
          const shortest = multiply(A, randomVector(40, field), true);
          // A sweep over the columns leaves the row space of A.
          if (requires.entries) subject.solve(A, multiply(A, shortest));
          else subject.solveTo(shortest, A, multiply(A, shortest));
        }
      }),

    "puts the penalty of damp on x, whatever the start":
      subject.fits &&
      definition.damping !== "none" &&
      (() => {
        for (const x0 of [undefined, randomVector(40)])
          subject.solve(rectangle(90, 40), randomVector(90), { damp: 2, x0 });
      }),

    "refuses wrong sizes and unknown options": () => {
      ensureRefusal("size-mismatch", () => subject.call(S_ROWS, [1, 2]));
      ensureRefusal("size-mismatch", () => subject.call(S_ROWS, C, { x0: [1, 2] }));
      ensureRefusal("unknown-option", () => subject.call(S_ROWS, C, { maxIteration: 5 }));
      ensureRefusal("invalid-option", () => subject.call(S_ROWS, C, { rtol: -1 }));
    },

    "refuses what its metadata excludes": () => {
      const A = grid({ side: 2 });
      const b = randomVector(4);
      const { apply } = productsOnly(A);
      if (requires.symmetric)
        ensureRefusal("not-symmetric", () => subject.call(grid({ side: 2, skew: 1e-6 }), b));
      if (requires.entries)
        ensureRefusal("missing-entries", () => subject.call(productsOnly(A), b));
      else if (requires.adjoint)
        ensureRefusal("missing-adjoint", () => subject.call({ rows: 4, cols: 4, apply }, b));
      if (!supports.complex)
        ensureRefusal("unsupported", () =>
          subject.call(grid({ side: 2, field: "complex" }), randomVector(8)),
        );
      if (!supports.preconditioner)
        ensureRefusal("unsupported", () => subject.call(A, b, { preconditioner: A }));
      ensure(subject.method.summary.length > 0, "The entry has no summary.");
    },
  };
  return Object.entries(cases).flatMap(([name, run]) => (run ? [{ name, run }] : []));
}
