// Kinds of fault that users of other libraries report.
import type { OperatorFunction } from "@krylov/core";
import { ensure, ensureRefusal, unlessRefused } from "./case.js";
import type { ConformanceCase } from "./case.js";
import {
  C,
  diagonal,
  grid,
  matrix,
  productsOnly,
  randomVector,
  S_ROWS,
  SOLUTION,
  untidyS,
} from "./problems.js";
import { multiply, scaled } from "./reference.js";
import type { Subject } from "./subject.js";

const S = /* @__PURE__ */ matrix(S_ROWS);
const S_INVERSE = /* @__PURE__ */ matrix(
  [
    [15, 4, 1],
    [4, 16, 4],
    [1, 4, 15],
  ],
  1 / 56,
);
const SINGULAR = /* @__PURE__ */ matrix([
  [1, -1, 0],
  [-1, 2, -1],
  [0, -1, 1],
]);

/** Each pitfall that concerns solvers and least-squares methods. */
export function pitfallCases(subject: Subject): ConformanceCase[] {
  const { requires, supports } = subject.method;
  const cases: Record<string, (() => void) | false | undefined> = {
    "solves a small system": () => {
      const result = subject.attempt(S, C);
      ensure(result.converged || requires.structure !== undefined, result.message);
      subject.solveTo(SOLUTION, S, C, {}, S_ROWS);
    },

    "does not take an estimate for convergence": () => {
      subject.solveTo(scaled(1e8, SOLUTION), S, scaled(1e8, C), { rtol: 1e-6 });
    },

    "keeps the meaning of rtol under a preconditioner":
      supports.preconditioner &&
      (() => {
        subject.attempt(S, C, { rtol: 1e-8, preconditioner: diagonal(1, 1, 1e-12) });
        subject.attempt(S, C, { rtol: 1e-8, preconditioner: diagonal(1, 1, -1) });
      }),

    "keeps the meaning of rtol from a far start": () => {
      subject.solveTo(SOLUTION, S, C, { rtol: 1e-6, x0: [1e8, -1e8, 1e8] });
    },

    "answers b = 0 with x = 0": () => {
      for (const x0 of [undefined, [1, 1, 1]]) {
        const { x, converged, iterations } = subject.attempt(S, [0, 0, 0], { x0 });
        ensure(converged && iterations === 0 && x.every((value) => value === 0), `x is ${x}.`);
      }
    },

    "returns an exact start": () => {
      const x0 = Float64Array.from(SOLUTION);
      const { x, converged, iterations } = subject.attempt(S, C, { x0 });
      ensure(converged && iterations === 0 && x.join() === x0.join(), `x is ${x}.`);
      ensure(x.buffer !== x0.buffer, "x shares memory with x0.");
    },

    "works at any scale": () => {
      for (const s of [1e-200, 1e-20, 1e20, 1e200]) {
        const A = matrix(S_ROWS, s);
        subject.solveTo(scaled(s, SOLUTION), S, scaled(s, C));
        subject.solveTo(SOLUTION, A, scaled(s, C));
        if (!requires.entries) subject.solveTo(SOLUTION, A, scaled(s, C), {}, productsOnly(A));
        if (supports.preconditioner && !subject.fits) {
          subject.solveTo(SOLUTION, A, scaled(s, C), {
            preconditioner: diagonal(0.25 / s, 0.25 / s, 0.25 / s),
          });
        }
      }
    },

    "refuses NaN and Infinity": () => {
      for (const bad of [NaN, Infinity]) {
        const { place } = ensureRefusal("non-finite", () => subject.call(S, [2, bad, 10]));
        ensure(place.argument === "b" && place.index === 1, "The error does not name b[1].");
        ensureRefusal("non-finite", () => subject.call(S, C, { x0: [0, bad, 0] }));
        const A = matrix(S_ROWS);
        A.values[3] = bad;
        ensureRefusal("non-finite", () => subject.call(A, C));
      }
    },

    "stops at once when an operator returns NaN or Infinity":
      !requires.entries &&
      (() => {
        const A = grid();
        for (const [bad, after] of [
          [NaN, 0],
          [NaN, 4],
          [Infinity, 3],
        ]) {
          let calls = 0;
          const spoilt = productsOnly(A, (y) => void (calls++ >= after && (y[1] = bad)));
          const result = unlessRefused(() => subject.call(spoilt, randomVector(A.rows)));
          if (!result) continue;
          ensure(result.status === "non-finite", `The status is ${result.status}, not non-finite.`);
          ensure(
            result.iterations <= 10 && result.x.every(Number.isFinite),
            "It ran on, or x is not finite.",
          );
        }
      }),

    "tells a consistent singular system from an inconsistent one": () => {
      const attempt = (b: number[]): boolean | undefined =>
        unlessRefused(() => subject.attempt(SINGULAR, b))?.converged;
      // A splitting need not converge on a singular matrix.
      if (requires.entries && !subject.fits) attempt([1, 0, -1]);
      // A sweep over the columns leaves the row space of A.
      else if (requires.entries && !requires.consistent) subject.solve(SINGULAR, [1, 0, -1]);
      else subject.solveTo([1, 0, -1], SINGULAR, [1, 0, -1]);
      if (!subject.fits || requires.consistent) attempt([1, 0, 2]);
      else if (requires.entries) subject.solve(SINGULAR, [1, 0, 2]);
      else subject.solveTo([-1 / 3, -1 / 3, 2 / 3], SINGULAR, [1, 0, 2]);
    },

    "survives a lucky breakdown": () => {
      subject.solveTo(SOLUTION, diagonal(2, 2, 2), [2, 4, 6]);
      subject.solveTo([1, 0, 0], diagonal(2, 2, 2), [2, 0, 0], { rtol: 0 });
      if (supports.preconditioner && !subject.fits)
        subject.solveTo(SOLUTION, S, C, { preconditioner: S_INVERSE });
    },

    "solves the 1×1 and the empty system": () => {
      subject.solveTo([0.5], diagonal(4), [2]);
      const { x, converged } = subject.call([], []);
      ensure(converged && x.length === 0, "The empty system is not solved.");
    },

    "takes operators that return their input or reuse a buffer":
      !requires.entries &&
      (() => {
        const identity: OperatorFunction = (v) => v;
        const buffer = new Float64Array(3);
        const reusing: OperatorFunction = (v) => (buffer.set(multiply(S, v)), buffer);
        const wrap = (apply: OperatorFunction): Parameters<Subject["call"]>[0] =>
          requires.adjoint ? { rows: 3, cols: 3, apply, applyAdjoint: apply } : apply;
        subject.solveTo(C, diagonal(1, 1, 1), C, {}, wrap(identity));
        subject.solveTo(SOLUTION, S, C, {}, wrap(reusing));
        if (supports.preconditioner)
          subject.solveTo(SOLUTION, S, C, { preconditioner: wrap(identity) });
      }),

    "changes no input, and gives callbacks their own copies": () => {
      const [A, b, x0] = [matrix(S_ROWS), Float64Array.from(C), Float64Array.of(1, 0, 0)];
      const kept: [Float64Array, string][] = [];
      const result = subject.solveTo(SOLUTION, A, b, {
        x0,
        onIteration: ({ solution }) => {
          const x = solution();
          kept.push([x, x.join()]);
          solution().fill(NaN);
        },
      });
      ensure(
        kept.every(([x, text]) => x.join() === text),
        "An iterate changed after it was handed out.",
      );
      ensure(
        !result || kept.length === result.iterations,
        "onIteration was not called once per step.",
      );
      ensure(`${A.values};${b};${x0}` === `${S.values};${C};1,0,0`, "An input was changed.");
      const zero = new Float64Array(3);
      ensure(subject.call(S, zero).x.buffer !== zero.buffer, "x shares memory with b.");
    },

    "takes unsorted and duplicate indices": () =>
      void subject.solveTo(SOLUTION, S, C, {}, untidyS()),
  };
  return Object.entries(cases).flatMap(([name, run]) => (run ? [{ name, run }] : []));
}
