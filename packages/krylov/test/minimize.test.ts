import {
  blockSorNewton,
  generalizedRosenbrock,
  minimalSurfaceProblem,
  minimize,
  minimizeAsync,
} from "krylov";
import { expect, test } from "vitest";

const rosenbrock = ([x, y], gradient) => {
  gradient.set([-400 * x * (y - x * x) + 2 * (x - 1), 200 * (y - x * x)]);
  return 100 * (y - x * x) ** 2 + (x - 1) ** 2;
};

test("minimize finds the end of Rosenbrock's valley, and so does its async form", async () => {
  const result = minimize(rosenbrock, [-1.2, 1]);
  expect(result).toMatchObject({ converged: true, method: "nonlinearCg" });
  for (const entry of result.x) expect(entry).toBeCloseTo(1, 5);
  expect(await minimizeAsync(rosenbrock, [-1.2, 1])).toEqual(result);
});

test("methods and preconditioners go by name or by value", () => {
  const problem = minimalSurfaceProblem(16);
  const plain = minimize(problem, problem.x0, { preconditioner: "none" });
  for (const options of [
    { preconditioner: "incompleteCholesky" },
    { method: "nonlinearGcg", preconditioner: "ssor", preconditionerOptions: { omega: 1.4 } },
    { method: blockSorNewton, omega: 1.7 },
  ]) {
    const { value, iterations } = minimize(problem, problem.x0, options);
    expect(value).toBeCloseTo(2.66489772, 8);
    expect(iterations).toBeLessThan(plain.iterations / 2);
  }
  expect(() => minimize(rosenbrock, [0, 0], { method: "bfgs" })).toThrow("Known: nonlinearCg");
  expect(() => minimize(rosenbrock, [0, 0], { tol: 1 })).toThrow('Did you mean "rtol"');
});

test("a signal stops minimizeAsync from the event loop", async () => {
  const [problem, controller] = [generalizedRosenbrock(500), new AbortController()];
  const running = minimizeAsync(problem, problem.x0, { signal: controller.signal });
  controller.abort();
  expect(await running).toMatchObject({ status: "stopped", iterations: 1 });
});
