import {
  extendedPowell,
  generalizedRosenbrock,
  poisson2d,
  tridia,
  trigonometric,
} from "@krylov/gallery";
import { checkGradient, nonlinearCg, strongWolfeLineSearch } from "@krylov/nonlinear";
import { incompleteCholesky } from "@krylov/preconditioners";
import { diagonalMatrix } from "@krylov/sparse";
import { cg } from "@krylov/symmetric";
import { describe, expect, test } from "vitest";
import { at, dot, minus, norm, quadratic, trace } from "./support.js";

const problems = {
  GENROS: generalizedRosenbrock(),
  TRIGON: trigonometric(),
  TRIDIA1: tridia(),
  XPOWSING: extendedPowell(),
};
const [FR, PR, PLUS, HS, HYBRID, DY, HZ] = [
  "fletcherReeves",
  "polakRibiere",
  "polakRibierePlus",
  "hestenesStiefel",
  "hybridFrPr",
  "daiYuan",
  "hagerZhang",
];
const rules = [FR, PR, PLUS, HS, HYBRID, DY, HZ];
const asInBook = { criterion: "value", norm: "infinity", rtol: 1e-5, maxIterations: 10000 };
const run = (name, options) =>
  nonlinearCg(problems[name], problems[name].x0, { ...asInBook, ...options });
const near = (steps) => [0.95 * steps, 1.05 * steps];

describe("Table 5.1 of Nocedal and Wright", () => {
  test.each([
    ["GENROS", 1870.0351],
    ["TRIGON", 8.320832e-5],
    ["XPOWSING", 53750],
    ["TRIDIA1", 500499],
  ])("%s starts at %f", (name, value) => {
    expect(at(problems[name], problems[name].x0).value / value).toBeCloseTo(1, 6);
  });

  // The book's TRIDIA1 has another definition or start, and XPOWSING is chaotic in the line search.
  // The rules that the book leaves out are compared with an independent NumPy computation.
  test.each([
    ["GENROS", { beta: PR }, near(1068)],
    ["GENROS", { beta: PLUS }, near(1067)],
    ["GENROS", { beta: HS }, near(1068)],
    ["GENROS", { beta: HYBRID }, near(1080)],
    ["GENROS", { beta: HZ }, near(1069)],
    ["GENROS", { beta: FR, restartThreshold: 0.1 }, near(2204)],
    ["GENROS", { beta: FR, restart: 500 }, near(8549)],
    ...[PR, PLUS, HS, HYBRID, HZ].map((beta) => ["TRIGON", { beta }, [35, 50]]),
    ["TRIGON", { beta: FR }, [130, 300]],
    ["TRIGON", { beta: DY }, near(207)],
    ["TRIGON", { beta: FR, restartThreshold: 0.1 }, near(25)],
    ["TRIGON", { beta: FR, restart: 1000 }, near(200)],
    ...[FR, PR, PLUS].map((beta) => ["TRIDIA1", { beta }, [307, 327]]),
    ...[FR, PR, PLUS].map((beta) => ["XPOWSING", { beta }, [1, 10000]]),
  ])("%s with %j", (name, options, [least, most]) => {
    const { converged, iterations, evaluations, x } = run(name, options);
    const { value, gradient } = at(problems[name], x);
    expect(converged).toBe(true);
    expect(Math.max(...gradient.map(Math.abs))).toBeLessThanOrEqual(1e-5 * (1 + Math.abs(value)));
    expect(value - problems[name].minimum).toBeLessThan(1e-4);
    expect(iterations).toBeGreaterThanOrEqual(least);
    expect(iterations).toBeLessThanOrEqual(most);
    expect(evaluations).toBeLessThan(2.7 * iterations);
  });

  test.each([FR, DY])("%s jams on GENROS", (beta) => {
    expect(run("GENROS", { beta })).toMatchObject({ status: "max-iterations", iterations: 10000 });
  });
});

test("the defaults need fewer evaluations than SciPy 1.17's CG, in the geometric mean", () => {
  const scipy = { GENROS: 2891, TRIGON: 68, TRIDIA1: 2233, XPOWSING: 103 };
  const ratios = Object.entries(problems).map(([name, problem]) => {
    const { converged, evaluations } = nonlinearCg(problem, problem.x0, {
      norm: "infinity",
      rtol: 0,
      atol: 1e-5,
    });
    return converged ? evaluations / scipy[name] : Infinity;
  });
  expect(ratios.reduce((product, ratio) => product * ratio)).toBeLessThan(1);
});

describe("properties", () => {
  test.each(rules)("on a quadratic %s is linear cg, with or without a preconditioner", (beta) => {
    const spread = diagonalMatrix(Array.from({ length: 50 }, (_, i) => 1 + (99 * i) / 49));
    for (const [A, preconditioner] of [
      [spread],
      [poisson2d(15), incompleteCholesky(poisson2d(15))],
    ]) {
      const b = new Float64Array(A.rows).fill(1);
      const options = { preconditioner, maxIterations: 10, rtol: 0 };
      const linear = cg(A, b, options).x;
      const { x } = nonlinearCg(quadratic(A, b), new Float64Array(A.rows), { ...options, beta });
      expect(norm(minus(x, linear)) / norm(linear)).toBeLessThan(1e-10);
    }
  });

  test.each(rules)(
    "each step of %s meets the Wolfe conditions and the rule's descent bound",
    (beta) => {
      const problem = generalizedRosenbrock(30);
      const points = trace(nonlinearCg, problem, problem.x0, {
        beta,
        maxIterations: 60,
      }).iterates.map((x) => at(problem, x));
      expect(points).toHaveLength(61);
      let last;
      for (let k = 0; k < 60; k++) {
        const [{ x, value, gradient: g }, next] = [points[k], points[k + 1]];
        const s = minus(next.x, x);
        expect(next.value).toBeLessThanOrEqual(value + 1e-4 * dot(g, s));
        expect(Math.abs(dot(next.gradient, s))).toBeLessThanOrEqual(-0.1 * dot(g, s));
        if (last) {
          // s = α(−g + β·p), and the last step lies along p: project that out to find α.
          const across = (v) => dot(v, g) - (dot(v, last) * dot(g, last)) / dot(last, last);
          const ratio = dot(g, s) / (-across(s) / across(g)) / dot(g, g);
          if (beta === FR || beta === HYBRID)
            expect(ratio).toSatisfy((r) => r >= -1 / 0.9 && r <= -0.8 / 0.9);
          if (beta === HZ) expect(ratio).toBeLessThanOrEqual(-7 / 8);
        }
        last = s;
      }
    },
  );

  test.each(rules)("%s survives a loose line search", (beta) => {
    const problem = generalizedRosenbrock(6);
    expect(nonlinearCg(problem, problem.x0, { beta, curvature: 0.9, restart: 30 }).converged).toBe(
      true,
    );
  });
});

const curve =
  (value, slope) =>
  ([x], gradient) => ((gradient[0] = slope(x)), value(x));
const rosenbrock =
  (slip = () => {}) =>
  ([x, y], gradient) => {
    gradient.set([-400 * x * (y - x * x) + 2 * (x - 1), 200 * (y - x * x)]);
    slip(gradient);
    return 100 * (y - x * x) ** 2 + (x - 1) ** 2;
  };

describe("awkward functions", () => {
  test.each([NaN, Infinity, -Infinity])("it steps back from %d", (wall) => {
    for (const [size, start] of [
      [1, 50],
      [1e-9, 3e-9],
      [1e12, 1],
    ]) {
      const f = curve(
        (x) => (x > 0 ? x / size - Math.log(x) : wall),
        (x) => 1 / size - 1 / x,
      );
      const { converged, x } = nonlinearCg(f, [start], { rtol: 0, atol: 1e-9 / size });
      expect(converged).toBe(true);
      expect(x[0] / size).toBeCloseTo(1, 7);
    }
  });

  const unbounded = {
    line: [
      curve(
        (x) => x,
        () => 1,
      ),
      [0],
    ],
    cubic: [
      curve(
        (x) => x ** 3,
        (x) => 3 * x * x,
      ),
      [-1],
    ],
    exponential: [
      curve(
        (x) => -Math.exp(x),
        (x) => -Math.exp(x),
      ),
      [0],
    ],
    root: [
      curve(
        (x) => -Math.sqrt(x),
        (x) => -0.5 / Math.sqrt(x),
      ),
      [1],
    ],
    logarithm: [
      curve(
        (x) => -Math.log(x),
        (x) => -1 / x,
      ),
      [1],
    ],
    pole: [curve(Math.log, (x) => 1 / x), [1]],
    saddle: [([x, y], g) => (g.set([2 * x, -2 * y]), x * x - y * y), [1, 0.1]],
    gutter: [([x, y], g) => (g.set([2 * x, -1]), x * x - y), [1, 0]],
    "flattening gutter": [([x, y], g) => (g.set([2 * x, -1 / y]), x * x - Math.log(y)), [1, 1]],
  };
  test.each(Object.keys(unbounded))("an unbounded %s never converges", (name) => {
    for (const options of [{}, { criterion: "value", rtol: 1e-5 }, { atol: 1e-5 }]) {
      const { converged, x, value, message } = nonlinearCg(...unbounded[name], {
        ...options,
        maxIterations: 500,
      });
      expect(converged, message).toBe(false);
      expect([...x, value].every(Number.isFinite)).toBe(true);
      expect(message).toMatch("unbounded below");
    }
  });

  test("a bounded function with no minimum converges, and so does a loose tolerance", () => {
    expect(
      nonlinearCg(
        curve(
          (x) => Math.exp(-x),
          (x) => -Math.exp(-x),
        ),
        [0],
      ).converged,
    ).toBe(true);
    const { converged, iterations } = nonlinearCg(problems.TRIDIA1, problems.TRIDIA1.x0, {
      rtol: 0.1,
    });
    expect([converged, iterations < 10]).toEqual([true, true]);
  });

  test("a constant in f loosens the test on the value, and no other", () => {
    const f = curve(
      (x) => 1e9 + Math.cosh(x - 1),
      (x) => Math.sinh(x - 1),
    );
    expect(nonlinearCg(f, [0], asInBook).iterations).toBe(0);
    expect(nonlinearCg(f, [0]).x[0]).toBeCloseTo(1, 7);
    expect(nonlinearCg(f, [0], { rtol: 0, atol: 1e-12 }).x[0]).toBeCloseTo(1, 11);
  });

  test("values in single precision, or that cancel to zero, do not limit the gradient", () => {
    const terms = (term, slope) => (x, gradient) =>
      x.reduce(
        (sum, v, i) => ((gradient[i] = (1 + i * i) * slope(v)), sum + (1 + i * i) * term(v)),
        0,
      );
    const single = (x, gradient) => Math.fround(terms(Math.cosh, Math.sinh)(x, gradient));
    for (const f of [single, terms((v) => Math.cosh(v) - 1, Math.sinh)]) {
      expect(nonlinearCg(f, [1, -2, 0.5, 3], { rtol: 1e-13 }).converged).toBe(true);
    }
  });

  const slips = {
    "the wrong sign": (g) => g.set([-g[0], -g[1]]),
    "one wrong sign": (g) => (g[1] = -g[1]),
    "an offset": (g) => (g[0] += 1),
    "a missing entry": (g) => (g[1] = 0),
    "swapped entries": (g) => g.reverse(),
  };
  test.each(Object.keys(slips))(
    "a gradient with %s points to checkGradient, which finds it",
    (name) => {
      const { converged, message } = nonlinearCg(rosenbrock(slips[name]), [-1.2, 2]);
      expect([converged, message]).toEqual([false, expect.stringContaining("checkGradient")]);
      expect(checkGradient(rosenbrock(slips[name]), [-1.2, 2]).passed).toBe(false);
    },
  );

  test("a gradient that vanishes away from the minimum does not converge", () => {
    expect(
      nonlinearCg(
        curve(
          (x) => x * x,
          (x) => 2 * (x - 1),
        ),
        [2],
      ).message,
    ).toMatch("checkGradient");
  });
});

test("checkGradient passes right gradients anywhere, and names a slightly wrong entry", () => {
  for (const make of [generalizedRosenbrock, trigonometric, tridia, extendedPowell]) {
    const problem = make(12);
    for (const x of [
      problem.x0,
      problem.x0.map((_, i) => Math.sin(i * i)),
      nonlinearCg(problem, problem.x0).x,
    ]) {
      expect(checkGradient(problem, x).passed).toBe(true);
    }
  }
  expect(
    checkGradient(
      curve(Math.log, (x) => 1 / x),
      [1e-7],
    ).passed,
  ).toBe(true);
  const wrong = rosenbrock((g) => (g[1] *= 1.001));
  expect(checkGradient(wrong, [0.3, 2])).toMatchObject({ passed: false, index: 1 });
  expect(checkGradient(wrong, [0.3, 2], { indices: [0] }).passed).toBe(true);
});

test("the line search meets both conditions from any first step", () => {
  const f = curve(
    (x) => -x / (x * x + 2),
    (x) => (x * x - 2) / (x * x + 2) ** 2,
  );
  for (const initialStep of [1e-8, 1e-3, 1, 1e3, 1e8]) {
    const { converged, step, value, gradient } = strongWolfeLineSearch(f, [0], [1], {
      initialStep,
    });
    expect([converged, value <= -0.5e-4 * step, Math.abs(gradient[0]) <= 0.05]).toEqual([
      true,
      true,
      true,
    ]);
  }
  expect(() => strongWolfeLineSearch(f, [0], [-1])).toThrow("must fall along");
});

test.each([
  [() => nonlinearCg(() => {}, [1]), "needs the value of f"],
  [() => nonlinearCg({}, [1]), "f must be a function"],
  [() => nonlinearCg(rosenbrock()), "x0 must be an array"],
  [
    () => nonlinearCg(rosenbrock(), [0, 0], { curvature: 1e-5 }),
    "must be greater than sufficientDecrease",
  ],
  [() => nonlinearCg(rosenbrock(), [0, 0], { preconditioner: [[1]] }), "2×2 is needed"],
  [
    () => nonlinearCg(rosenbrock(), [0, 0], { preconditioner: incompleteCholesky }),
    "f has no jacobian",
  ],
])("bad input %# is named", (task, message) => expect(task).toThrow(message));
