// What every method for singular values or eigenvalues must do.
import { memoryUsage } from "@krylov/core";
import type { Field, SpectralMethod } from "@krylov/core";
import { CsrMatrix } from "@krylov/sparse";
import { ensure, ensureRefusal } from "./case.js";
import type { ConformanceCase } from "./case.js";
import { diagonal, grid, matrix, productsOnly, rectangle } from "./problems.js";
import { SpectralSubject } from "./spectral-subject.js";

const sequence = <T>(length: number, item: (i: number) => T): T[] =>
  Array.from({ length }, (_, i) => item(i));

/** 4 on the diagonal and entries of size 1 beside it, times `factor`. */
function chain(n: number, factor: number = 1, field: Field = "real"): CsrMatrix {
  const [i, j, v]: number[][] = [[], [], []];
  for (let p = 0; p < n; p++) {
    for (const q of [p - 1, p, p + 1].filter((column) => column >= 0 && column < n)) {
      i.push(p);
      j.push(q);
      if (field === "real") v.push(factor * (p === q ? 4 : -1));
      else v.push(factor * (p === q ? 4 : -0.6), factor * 0.8 * (p - q));
    }
  }
  return CsrMatrix.fromTriplets(n, n, i, j, v, field);
}

/** The eigenvalues of `chain(n)`, descending. */
const chainValues = (n: number): number[] =>
  sequence(n, (i) => 4 + 2 * Math.cos(((i + 1) * Math.PI) / (n + 1)));

type Cases = Record<string, (() => void) | false | undefined>;

function valueCases(subject: SpectralSubject): Cases {
  const { isSvd, method } = subject;
  const all = chainValues(30);
  return {
    "finds the largest values, of a matrix or an operator": () => {
      subject.find(chain(30), all.slice(0, 4));
      if (!method.requires.entries)
        subject.find(chain(30), all.slice(0, 4), {}, productsOnly(chain(30)));
    },
    "finds the smallest values":
      subject.serves("smallest") &&
      (() => subject.find(chain(30), all.slice(-3), { which: "smallest" })),
    "finds the values of largest size":
      subject.serves("magnitude") &&
      (() =>
        subject.find(diagonal(-9, -9, 8, ...all, -7), [-9, -9, 8, -7], { which: "magnitude" })),
    "finds both ends":
      subject.serves("both-ends") &&
      (() =>
        subject.find(chain(30), [...all.slice(0, 3), ...all.slice(-2)], { which: "both-ends" })),
    "finds any number of values": () => {
      subject.find(diagonal(3), [3]);
      subject.find(chain(8), chainValues(8));
    },
    "takes tall and wide matrices":
      isSvd &&
      (() => {
        for (const A of [rectangle(40, 25), rectangle(25, 40)])
          ensure(subject.attempt(A, 3).converged, "It did not converge.");
        subject.find(matrix([[3, 0, 4]]), [5]);
        subject.find(matrix([[3], [0], [4]]), [5]);
      }),
    "takes complex matrices, or refuses them": () => {
      const A = chain(30, 1, "complex");
      if (!method.supports.complex)
        return void ensureRefusal("unsupported", () => subject.call(A, 3));
      subject.find(A, all.slice(0, 3));
      if (isSvd)
        ensure(subject.attempt(rectangle(25, 40, "complex"), 3).converged, "It did not converge.");
    },
    "does not depend on scale": () => {
      for (const s of [1e-200, 1e-20, 1e200])
        subject.find(
          chain(8, s),
          chainValues(8)
            .slice(0, 2)
            .map((value) => s * value),
        );
    },
    "returns every copy of a repeated value": () => {
      subject.find(diagonal(5, 5, 5, ...sequence(37, (i) => 4 - i / 10)), [5, 5, 5, 4]);
      subject.find(diagonal(...sequence(8, () => 1)), [1, 1, 1]);
    },
    "returns zeros beyond the rank": () => {
      const rows = sequence(8, (i) =>
        sequence(isSvd ? 6 : 8, (j) => (i + 1) * (isSvd ? 1 : j + 1)),
      );
      subject.find(matrix(rows), [isSvd ? Math.sqrt(1224) : 204, 0, 0], { rtol: 1e-12 });
      subject.find(diagonal(0, 0, 0, 0, 0), [0, 0]);
    },
    "solves K·x = λ·M·x, if it is generalized":
      method.definition.generalized &&
      (() => {
        // These two matrices have the same eigenvectors.
        const mass = chain(30);
        mass.values.forEach((entry, k) => (mass.values[k] = entry > 0 ? 6 : 1));
        const { values, converged, message } = subject.call(chain(30), 3, { mass });
        const expected = all
          .slice(0, 3)
          .map((value) => value / (10 - value))
          .reverse();
        ensure(converged, message);
        ensure(
          expected.every((value, j) => Math.abs(values[j] - value) <= 1e-9),
          `The values are ${values.join(", ")}, not ${expected.join(", ")}.`,
        );
        ensureRefusal("size-mismatch", () => subject.call(chain(30), 3, { mass: [1, 2] }));
      }),
    "continues from an earlier result": () => {
      subject.find(chain(30), all.slice(0, 6), { resume: subject.call(chain(30), 3) });
    },
  };
}

function conductCases(subject: SpectralSubject): Cases {
  const { isSvd, method } = subject;
  const A = grid({ side: 8 });
  const takesOperators = !method.requires.entries;
  return {
    "gives the same bits on every run, under the sign rule": () => {
      const first = subject.attempt(A, 2);
      const second = subject.call(A, 2, { history: true });
      const vectors = first.v ?? first.vectors;
      ensure(vectors !== undefined, "There are no vectors.");
      ensure(first.values.join() === second.values.join(), "The values of two runs differ.");
      ensure(
        vectors.values.join() === (second.v ?? second.vectors)?.values.join(),
        "The vectors of two runs differ.",
      );
      for (const x of [vectors.column(0), vectors.column(1)])
        ensure(Math.max(...x) > -Math.min(...x), "The largest entry is negative.");
    },
    "returns its best when steps run out or it is stopped": () => {
      for (const maxIterations of [0, 2, 6]) {
        const { status, iterations } = subject.attempt(A, 3, { maxIterations });
        ensure(
          status === "max-iterations" && iterations === maxIterations,
          `It ended as ${status} after ${iterations} steps.`,
        );
      }
      const { status } = subject.attempt(A, 3, {
        onIteration: ({ stop }: { stop(): void }) => stop(),
      });
      ensure(status === "stopped", `It ended as ${status}.`);
    },
    "refuses bad input by name": () => {
      for (const k of [0, -1, 1.5, NaN, A.rows + 1])
        ensureRefusal("invalid-argument", () => subject.call(A, k));
      ensureRefusal("unknown-option", () => subject.call(A, 2, { tol: 1 }));
      const spoiled = chain(8);
      spoiled.values[0] = NaN;
      ensureRefusal("non-finite", () => subject.call(spoiled, 2));
      if (!isSvd) ensureRefusal("not-symmetric", () => subject.call(grid({ skew: 0.3 }), 2));
      else if (takesOperators)
        ensureRefusal("missing-adjoint", () =>
          subject.call({ ...productsOnly(A), applyAdjoint: undefined }, 2),
        );
    },
    "stops at NaN from an operator":
      takesOperators &&
      (() => {
        let calls = 0;
        const { status, values } = subject.call(
          productsOnly(A, (y) => ++calls > 4 && y.fill(NaN)),
          2,
        );
        ensure(
          status === "non-finite" && calls < 20,
          `It ended as ${status} after ${calls} products.`,
        );
        ensure(values.every(Number.isFinite), "It returned a value that is not finite.");
      }),
    "counts its products, passes on an exception and leaks nothing":
      takesOperators &&
      (() => {
        let calls = 0;
        const { products } = subject.call(
          productsOnly(A, () => calls++),
          2,
        );
        ensure(products === calls, `It reports ${products} products and formed ${calls}.`);
        const before = memoryUsage().inUse;
        const failure = new Error("from the caller");
        let caught: unknown;
        try {
          subject.call(
            productsOnly(A, () => {
              if (++calls > products + 5) throw failure;
            }),
            2,
          );
        } catch (error) {
          caught = error;
        }
        ensure(caught === failure, `The caller's exception came out as ${caught}.`);
        ensure(memoryUsage().inUse === before, "Memory was not freed.");
      }),
  };
}

export function spectralCases(method: SpectralMethod, options: object): ConformanceCase[] {
  const subject = new SpectralSubject(method, options);
  return Object.entries({ ...valueCases(subject), ...conductCases(subject) }).flatMap(
    ([name, run]) => (run ? [{ name, run }] : []),
  );
}
