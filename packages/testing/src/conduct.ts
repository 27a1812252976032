// How a method behaves while it runs: limits, reports, repeatability and memory.
import { defineLeastSquares, defineSolver, memoryUsage, resolveOptions } from "@krylov/core";
import type { Arena, MethodContext } from "@krylov/core";
import { ensure, unlessRefused } from "./case.js";
import type { ConformanceCase } from "./case.js";
import { grid, productsOnly, randomVector } from "./problems.js";
import { multiply, norm, sum } from "./reference.js";
import { Subject } from "./subject.js";

/** Watches an arena, and returns a function that gives the most arrays of this length it has held. */
function watchVectors(arena: Arena, length: number): () => number {
  const live = new Set<unknown>();
  let peak = 0;
  const [allocate, float64] = [arena.allocate.bind(arena), arena.float64.bind(arena)];
  const release = arena.release.bind(arena);
  const counted = <T>(array: T): T => {
    if (array instanceof Float64Array && array.length === length)
      peak = Math.max(peak, live.add(array).size);
    return array;
  };
  arena.allocate = (type, size) => counted(allocate(type, size));
  arena.float64 = (size) => counted(float64(size));
  arena.release = (...arrays) => {
    for (const array of arrays) live.delete(array);
    release(...arrays);
  };
  return () => peak;
}

export function conductCases(subject: Subject, options: object): ConformanceCase[] {
  const { method } = subject;
  const A = grid();
  const b = randomVector(A.rows);

  const cases: Record<string, (() => void) | false | undefined> = {
    "obeys maxIterations and stop()": () => {
      for (const maxIterations of [0, 3]) {
        const { status, iterations, history } = subject.attempt(A, b, {
          maxIterations,
          history: true,
        });
        ensure(
          status === "max-iterations" && iterations === maxIterations,
          `It ended as ${status} after ${iterations} steps.`,
        );
        ensure(
          history?.length === iterations + 1,
          "The history does not hold the start and each step.",
        );
      }
      const stopped = subject.attempt(A, b, {
        onIteration: ({ iteration, stop }) => iteration === 2 && stop(),
      });
      ensure(
        stopped.status === "stopped" && stopped.iterations === 2,
        `It ended as ${stopped.status}.`,
      );
    },

    "reports residuals that follow the true ones": () => {
      subject.solve(A, b, {
        onIteration: ({ iteration, residualNorm, solution }) => {
          const truth = norm(sum(b, -1, multiply(A, solution())));
          const agrees = Math.abs(Math.log10(residualNorm / truth)) < 1.5;
          ensure(
            agrees || truth < 1e-8 * norm(b),
            `Step ${iteration} reports ${residualNorm} for ${truth}.`,
          );
        },
      });
    },

    "gives the same bits on every run, watched or not": () => {
      const watched = subject.attempt(A, b, { onIteration: ({ solution }) => void solution() });
      ensure(subject.attempt(A, b).x.join() === watched.x.join(), "Two runs differ.");
    },

    "counts its products":
      !method.requires.entries &&
      (() => {
        let calls = 0;
        const { products } = subject.attempt(
          A,
          b,
          {},
          productsOnly(A, () => calls++),
        );
        ensure(products === calls, `It reports ${products} products and formed ${calls}.`);
      }),

    "passes on an exception and leaks nothing": () => {
      subject.attempt(A, b);
      const before = memoryUsage().inUse;
      const failure = new Error("from the caller");
      let calls = 0;
      const fail = (): void => {
        if (++calls > 2) throw failure;
      };
      const tasks = [() => subject.call(A, b, { onIteration: fail })];
      if (!method.requires.entries) tasks.push(() => subject.call(productsOnly(A, fail), b));
      for (const task of tasks) {
        let caught: unknown;
        try {
          calls = 0;
          task();
        } catch (error) {
          caught = error;
        }
        ensure(caught === failure, `The caller's exception came out as ${caught}.`);
        ensure(memoryUsage().inUse === before, "Memory was not freed.");
      }
      subject.solve(A, b);
    },

    "stores no more vectors than it states":
      method.definition.vectors &&
      (() => {
        const own = Object.fromEntries(
          Object.entries(options).filter(([key]) => key in method.options),
        );
        const settings = resolveOptions(method.name, method.options, own);
        for (const preconditioned of method.supports.preconditioner ? [false, true] : [false]) {
          const peaks: (() => number)[] = [];
          const definition = {
            ...method.definition,
            iterate: (context: MethodContext, resolved: Record<string, unknown>) => {
              peaks.push(watchVectors(context.space.arena, context.space.length));
              return method.definition.iterate(context, resolved);
            },
          };
          const counted = new Subject(
            (subject.fits ? defineLeastSquares : defineSolver)(definition),
            options,
          );
          const scale = (x: Float64Array): Float64Array => x.map((value) => value / 32);
          const preconditioner = preconditioned
            ? { rows: A.rows, cols: A.cols, hermitian: true, apply: scale }
            : undefined;
          counted.attempt(A, b, { preconditioner, maxIterations: 200 });
          const used = Math.max(...peaks.map((peak) => peak()));
          const stated = method.definition.vectors?.(settings, preconditioned) ?? 0;
          ensure(used <= stated, `It stores ${used} vectors and states ${stated}.`);
        }
      }),
  };
  const tolerant = (run: () => void): (() => void) =>
    method.requires.structure ? () => unlessRefused(run) : run;
  return Object.entries(cases).flatMap(([name, run]) =>
    run ? [{ name, run: tolerant(run) }] : [],
  );
}
