import { expect } from "vitest";

export const dot = (x, y) => x.reduce((sum, entry, i) => sum + entry * y[i], 0);
export const minus = (x, y) => x.map((entry, i) => entry - y[i]);
export const norm = (x) => Math.sqrt(dot(x, x));

export function at(problem, x) {
  const gradient = new Float64Array(x.length);
  return { x, value: problem.evaluate(x, gradient), gradient };
}

/** Runs a method, and keeps every iterate from the start on. */
export function trace(method, problem, x0, options) {
  const iterates = [Float64Array.from(x0)];
  const result = method(problem, x0, {
    ...options,
    onIteration: ({ solution }) => iterates.push(solution()),
  });
  return { result, iterates };
}

/** The first step at which the norms pass each tolerance must be within `allow` of the table's. */
export function expectSteps(norms, tolerances, table, allow) {
  tolerances.forEach((tolerance, k) => {
    const steps = norms.findIndex((size) => size <= tolerance);
    const [least, most] =
      allow === "at most"
        ? [1, table[k]]
        : allow === "8%"
          ? [0.92 * table[k], 1.08 * table[k]]
          : [table[k] - allow, table[k] + allow];
    expect(steps, `steps to ${tolerance}`).toBeGreaterThanOrEqual(least);
    expect(steps, `steps to ${tolerance}`).toBeLessThanOrEqual(most);
  });
}

/** ½xᵀAx − bᵀx */
export function quadratic(A, b) {
  return {
    evaluate(x, gradient) {
      A.apply(x, gradient);
      const value = dot(x, gradient) / 2 - dot(x, b);
      gradient.set(minus(gradient, b));
      return value;
    },
    jacobian: () => A,
  };
}
