import { memoryUsage } from "@krylov/core";
import type { MinimizeResult, NonlinearMethod, NonlinearSystem, Progress } from "@krylov/core";
import { ensure, ensureRefusal } from "./case.js";
import type { ConformanceCase } from "./case.js";
import { ensureClose, norm } from "./reference.js";

const SOLUTION = [0.5, -0.25, 0.75, 0.1, -0.6, 0.3];
const ZEROS = SOLUTION.map(() => 0);

/** With e = x − SOLUTION, scale·(½eᵀSe + ¼Σe⁴) + offset, where S has 4 on its diagonal and −1 beside it. */
function bowl(scale: number = 1, offset: number = 0): NonlinearSystem {
  return {
    evaluate(x, gradient) {
      const e = x.map((entry, i) => entry - SOLUTION[i]);
      return e.reduce((value, entry, i) => {
        const linear = 4 * entry - (e[i - 1] ?? 0) - (e[i + 1] ?? 0);
        gradient[i] = scale * (linear + entry ** 3);
        return value + scale * ((entry * linear) / 2 + entry ** 4 / 4);
      }, offset);
    },
    jacobian: (x) =>
      SOLUTION.map((root, i) =>
        SOLUTION.map(
          (_, j) => scale * (i === j ? 4 + 3 * (x[i] - root) ** 2 : Math.abs(i - j) === 1 ? -1 : 0),
        ),
      ),
  };
}

/** A function of one unknown, from its value and two derivatives. */
function curve(derivatives: (x: number) => readonly number[]): NonlinearSystem {
  return {
    evaluate([x], gradient) {
      gradient[0] = derivatives(x)[1];
      return derivatives(x)[0];
    },
    jacobian: ([x]) => [[derivatives(x)[2]]],
  };
}

type Call = (
  f: NonlinearSystem,
  x0: readonly number[],
  options?: Record<string, unknown>,
) => MinimizeResult;

/** Calls the method, and checks what must hold of every result. */
function caller(method: NonlinearMethod, shared: object): Call {
  return (f, x0, options = {}) => {
    let calls = 0;
    const evaluate: NonlinearSystem["evaluate"] = (x, gradient) => (
      calls++,
      f.evaluate(x, gradient)
    );
    const result = method({ ...f, evaluate }, Object.freeze(x0), { ...shared, ...options });
    const [first, last] = [x0, result.x].map((x) => {
      const gradient = new Float64Array(x0.length);
      return { value: f.evaluate(new Float64Array(x), gradient), size: norm(gradient) };
    });
    ensure(result.x.every(Number.isFinite), "x is not finite.");
    ensure(
      result.evaluations === calls,
      `It reports ${result.evaluations} evaluations of ${calls}.`,
    );
    ensure(result.converged === (result.status === "converged"), "converged and status disagree.");
    ensureClose([result.gradientNorm], [last.size], 1e-12, "gradientNorm");
    ensureClose([result.value], [last.value as number], 1e-12, "value");
    ensure(
      !result.converged || last.size <= 1.000001e-8 * first.size,
      "It claims convergence falsely.",
    );
    return result;
  };
}

function ensureSolved(result: MinimizeResult): void {
  ensure(result.converged, result.message);
  ensureClose(result.x, SOLUTION, 1e-7);
}

function answers(call: Call): Record<string, () => void> {
  return {
    "finds the minimum, with the same bits each time"() {
      const result = call(bowl(), ZEROS);
      ensureSolved(result);
      ensureClose(call(bowl(), ZEROS).x, result.x, 0);
    },
    "takes f at any scale"() {
      for (const scale of [1e-200, 1e-20, 1e200]) ensureSolved(call(bowl(scale), ZEROS));
    },
    "is not misled by a constant in f": () => ensureSolved(call(bowl(1, 1e12), ZEROS)),
    "takes no step from the solution, or with no unknowns"() {
      for (const x0 of [SOLUTION, []]) {
        const { converged, iterations } = call(bowl(), x0);
        ensure(converged && iterations === 0, "It did not accept the start.");
      }
    },
    "ends soon when the tolerance is out of reach"() {
      const { iterations, x } = call(bowl(1, 1), ZEROS, { rtol: 0 });
      ensure(iterations < 1000, `It took ${iterations} steps.`);
      ensureClose(x, SOLUTION, 1e-7);
    },
    "never converges on a function that is unbounded below"() {
      for (const f of [
        curve((x) => [-x, -1, 0]),
        curve((x) => [-x * x, -2 * x, -2]),
        curve((x) => [-Math.log(x), -1 / x, 1 / (x * x)]),
      ]) {
        ensure(!call(f, [1], { maxIterations: 200 }).converged, "It claims a minimum.");
      }
    },
    "keeps x finite when f is not"() {
      const f = curve((x) => (x < 1 ? [(x - 2) ** 2, 2 * (x - 2), 2] : [NaN, NaN, NaN]));
      const { converged, x } = call(f, [0]);
      ensure(!converged && x[0] < 1, "It ended outside the domain of f.");
    },
    "is not disturbed by a function that overwrites its x"() {
      const f = bowl();
      const evaluate: NonlinearSystem["evaluate"] = (x, gradient) =>
        [f.evaluate(x, gradient), x.fill(7)][0];
      ensureSolved(call({ ...f, evaluate }, ZEROS));
    },
  };
}

function conduct(call: Call): Record<string, () => void> {
  return {
    "reports each step, with copies of x"() {
      const kept: Float64Array[] = [];
      const onIteration = ({ solution }: Progress): number => kept.push(solution());
      const { history, iterations, gradientNorm, x } = call(bowl(), ZEROS, {
        history: true,
        onIteration,
      });
      ensure(
        kept.length === iterations && history?.length === iterations + 1,
        "Steps went unreported.",
      );
      ensure(history[iterations] === gradientNorm, "The history does not end at gradientNorm.");
      ensureClose(kept[iterations - 1], x, 0);
      ensureClose(kept[0], call(bowl(), ZEROS, { maxIterations: 1 }).x, 0, "The first iterate");
    },
    "obeys maxIterations, stop() and a signal"() {
      const controller = new AbortController();
      for (const [options, status, steps] of [
        [{ maxIterations: 0 }, "max-iterations", 0],
        [{ onIteration: ({ stop }: Progress) => stop() }, "stopped", 1],
        [{ signal: controller.signal, onIteration: () => controller.abort() }, "stopped", 1],
      ] as const) {
        const result = call(bowl(), ZEROS, options);
        ensure(result.status === status && result.iterations === steps, result.message);
      }
    },
    "refuses bad input"() {
      ensureRefusal("non-finite", () => call(bowl(), ZEROS.with(1, NaN)));
      ensureRefusal("non-finite", () => call(bowl(NaN), ZEROS));
      ensureRefusal("unknown-option", () => call(bowl(), ZEROS, { noSuchOption: 1 }));
    },
    "leaks nothing when f throws"() {
      const before = memoryUsage().inUse;
      const [f, fault] = [bowl(), new Error("The function failed.")];
      let calls = 0;
      const evaluate: NonlinearSystem["evaluate"] = (x, gradient) => {
        if (++calls === 4) throw fault;
        return f.evaluate(x, gradient);
      };
      let thrown: unknown;
      try {
        call({ ...f, evaluate }, ZEROS);
      } catch (error) {
        thrown = error;
      }
      ensure(thrown === fault, "The function's own error did not reach the caller.");
      ensure(memoryUsage().inUse === before, "Memory leaked.");
    },
  };
}

/** The checks of a nonlinear method. Each problem has a value, a gradient and a Jacobian with entries. */
export function nonlinearCases(method: NonlinearMethod, options: object): ConformanceCase[] {
  const call = caller(method, options);
  const cases = { ...answers(call), ...conduct(call) };
  if (method.supports.preconditioner) {
    cases["keeps the meaning of rtol under a preconditioner"] = () => {
      const weigh = (last: number) => (r: Float64Array) => r.with(5, last * r[5]);
      ensureSolved(call(bowl(), ZEROS, { preconditioner: weigh(3) }));
      for (const last of [1e-12, -1])
        call(bowl(), ZEROS, { preconditioner: weigh(last), maxIterations: 200 });
    };
  }
  return Object.entries(cases).map(([name, run]) => ({ name, run }));
}
