// The customary forms of four problems in Table 5.1 of Nocedal and Wright, Numerical Optimization.
import type { Objective } from "@krylov/core";
import { checkSize } from "./size.js";

/** A function to minimize, with its usual start. */
export interface TestFunction {
  readonly evaluate: Objective;
  readonly x0: Float64Array;
  /** The least value. */
  readonly minimum: number;
}

/**
 * GENROS: 1 + Σ 100(xᵢ − xᵢ₋₁²)² + (xᵢ − 1)², a long curved valley.
 *
 * @example
 * const problem = generalizedRosenbrock(100);
 * const { value } = minimize(problem, problem.x0);
 */
export function generalizedRosenbrock(n: number = 500): TestFunction {
  checkSize(n, 2);
  const evaluate: Objective = (x, gradient) => {
    let value = 1;
    gradient[0] = 0;
    for (let i = 1; i < n; i++) {
      const bend = x[i] - x[i - 1] * x[i - 1];
      value += 100 * bend * bend + (x[i] - 1) * (x[i] - 1);
      gradient[i] = 200 * bend + 2 * (x[i] - 1);
      gradient[i - 1] -= 400 * bend * x[i - 1];
    }
    return value;
  };
  return { evaluate, x0: new Float64Array(n).map((_, i) => (i + 1) / (n + 1)), minimum: 1 };
}

/** XPOWSING: Powell's quartic in groups of four unknowns. Its Hessian is singular at the minimum. */
export function extendedPowell(n: number = 1000): TestFunction {
  checkSize(n, 4, 4);
  const evaluate: Objective = (x, gradient) => {
    let value = 0;
    for (let i = 0; i < n; i += 4) {
      const p = x[i] + 10 * x[i + 1];
      const q = x[i + 2] - x[i + 3];
      const r = x[i + 1] - 2 * x[i + 2];
      const s = x[i] - x[i + 3];
      const r3 = r * r * r;
      const s3 = s * s * s;
      value += p * p + 5 * q * q + r3 * r + 10 * s3 * s;
      gradient[i] = 2 * p + 40 * s3;
      gradient[i + 1] = 20 * p + 4 * r3;
      gradient[i + 2] = 10 * q - 8 * r3;
      gradient[i + 3] = -10 * q - 40 * s3;
    }
    return value;
  };
  const group = [3, -1, 0, 1];
  return { evaluate, x0: new Float64Array(n).map((_, i) => group[i % 4]), minimum: 0 };
}

/** TRIDIA: (x₁ − 1)² + Σ i(2xᵢ − xᵢ₋₁)², a quadratic with a tridiagonal Hessian. */
export function tridia(n: number = 1000): TestFunction {
  checkSize(n, 1);
  const evaluate: Objective = (x, gradient) => {
    let value = (x[0] - 1) * (x[0] - 1);
    gradient[0] = 2 * (x[0] - 1);
    for (let i = 1; i < n; i++) {
      const gap = 2 * x[i] - x[i - 1];
      value += (i + 1) * gap * gap;
      gradient[i] = 4 * (i + 1) * gap;
      gradient[i - 1] -= 2 * (i + 1) * gap;
    }
    return value;
  };
  return { evaluate, x0: new Float64Array(n).fill(1), minimum: 0 };
}

/** TRIGON: Σ rᵢ² for rᵢ = n − Σ cos xⱼ + i(1 − cos xᵢ) − sin xᵢ. It also has higher local minima. */
export function trigonometric(n: number = 1000): TestFunction {
  checkSize(n, 1);
  const evaluate: Objective = (x, gradient) => {
    // 1 − cos x, without its cancellation.
    const versines = x.map((angle) => 2 * Math.sin(angle / 2) ** 2);
    const shared = versines.reduce((sum, term) => sum + term, 0);
    const r = x.map((angle, i) => shared + (i + 1) * versines[i] - Math.sin(angle));
    const total = r.reduce((sum, term) => sum + term, 0);
    for (let i = 0; i < n; i++) {
      const sine = Math.sin(x[i]);
      gradient[i] = 2 * (total * sine + r[i] * ((i + 1) * sine - Math.cos(x[i])));
    }
    return r.reduce((sum, term) => sum + term * term, 0);
  };
  return { evaluate, x0: new Float64Array(n).fill(1 / n), minimum: 0 };
}
