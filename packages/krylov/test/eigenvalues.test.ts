// Eigenproblems as users pose them, against values in closed form.
import { describe, expect, test } from "vitest";
import { collectGarbage } from "../../../test/support/garbage.js";
import {
  amg,
  conditionNumber,
  createRandom,
  CsrMatrix,
  eigs,
  eigsAsync,
  eigsh,
  eigshAsync,
  laneig,
  lobpcg,
  memoryUsage,
  pca,
  bandedToeplitz,
  poisson2d,
  poisson3d,
  svds,
} from "krylov";
import { eigenvalues, singularValues, transposed } from "../../svd/test/reference.js";
import { diagonal, largestRelativeError, sequence } from "../../svd/test/support.js";

/** Eigenvalue j, from 1, of the second difference of order n. */
const mode = (j, n) => 4 * Math.sin((j * Math.PI) / (2 * n + 2)) ** 2;
const modes = (k, n) => sequence(k, (j) => mode(j + 1, n));
const chain = (n) => bandedToeplitz(n, [-1, 2, -1]);
const gridModes = (n) =>
  modes(n, n)
    .flatMap((a) => modes(n, n).map((b) => a + b))
    .sort((a, b) => a - b);
const methodsOf = ({ attempts }) => attempts.map(({ method }) => method);
const productsOf = (A) => ({ rows: A.rows, cols: A.cols, apply: (x, y) => A.apply(x, y) });

/** `entry(i, d)` is entry (i, i + d), for |d| up to `reach`. */
function banded(n, reach, entry) {
  const at = sequence(n, (i) => sequence(2 * reach + 1, (d) => [i, i + d - reach]))
    .flat()
    .filter(([, j]) => j >= 0 && j < n);
  return CsrMatrix.fromTriplets(
    n,
    n,
    at.map(([i]) => i),
    at.map(([, j]) => j),
    at.map(([i, j]) => entry(i, j - i)),
  );
}

function expectValues(result, exact, tolerance = 1e-8) {
  expect(result.converged, result.message).toBe(true);
  expect(largestRelativeError(result.values, exact)).toBeLessThan(tolerance);
  exact.forEach((value, j) =>
    expect(Math.abs(result.values[j] - value)).toBeLessThanOrEqual(
      result.errorBounds[j] + 1e-14 * Math.abs(value),
    ),
  );
}

const smallest = { which: "smallest" };
const beam = (n) =>
  banded(n, 2, (i, d) => (d === 0 && (i === 0 || i === n - 1) ? 5 : [6, -4, 1][Math.abs(d)]));

function clamped(m, penalty) {
  const A = poisson2d(m);
  for (let i = 0; i < m * m; i++) {
    const isRim = i < m || i >= m * m - m || i % m === 0 || i % m === m - 1;
    for (let k = A.rowPointers[i]; k < A.rowPointers[i + 1]; k++)
      if (isRim && A.columnIndices[k] === i) A.values[k] = penalty;
  }
  return A;
}

describe("each value is right relative to itself", () => {
  test("beside a penalty, where a named method warns", () => {
    const A = clamped(20, 1e30);
    expectValues(eigsh(A, 4, smallest), gridModes(18).slice(0, 4));
    const named = laneig(A, 4, smallest);
    expect([named.converged, named.details.warning]).toEqual([
      true,
      expect.stringContaining("no correct digit"),
    ]);
    expect(named.message).toContain(named.details.warning);
    expect(laneig(chain(50), 3, smallest).details.warning).toBeUndefined();
  });

  test("in a stiff beam, with or without vectors", () => {
    for (const vectors of [true, false])
      expectValues(
        eigsh(beam(600), 3, { ...smallest, vectors }),
        modes(3, 600).map((value) => value ** 2),
        1e-6,
      );
  });

  test("in principal components beside a timestamp", () => {
    const random = createRandom(3);
    const columns = sequence(30, (j) =>
      sequence(260, () => (j === 0 ? 3e10 : 1 + 2 / j) * (random.uniform() - 0.5)),
    );
    const centred = columns.map((column) =>
      column.map((x) => x - column.reduce((a, b) => a + b) / 260),
    );
    const exact = singularValues(centred).slice(0, 4);
    expectValues(pca(transposed(columns), 4), exact);
    expectValues(pca(CsrMatrix.fromArray(transposed(columns)), 4), exact);
  });

  test("or is not called converged", () => {
    const result = eigsh(clamped(8, 1e30), 2, { ...smallest, memoryBudget: 0, maxIterations: 300 });
    const isRight = largestRelativeError(result.values, gridModes(6).slice(0, 2)) < 1e-6;
    expect(result.converged).toBe(result.converged && isRight);
    expect(eigsh(beam(60), 2, { ...smallest, rtol: 1e-19 }).status).toBe("stagnation");
  });
});

describe("the choice", () => {
  test("factors for a long string, and proves that nothing was missed", () => {
    const result = eigsh(chain(5000), 3, smallest);
    expectValues(result, modes(3, 5000));
    expect([methodsOf(result), result.details.provedComplete]).toEqual([["shiftInvert"], true]);
  });

  test("leaves Lanczos's process when it is slow, at either end", () => {
    const result = eigsh(chain(3000), 2);
    expectValues(result, [mode(2999, 3000), mode(3000, 3000)]);
    expect(result.attempts.map(({ method, status }) => `${method} ${status}`)).toEqual([
      "laneig stagnation",
      "shiftInvert converged",
    ]);
  });

  test("does not factor for values that stand apart", () => {
    const A = banded(3000, 1, (i, d) => (d === 0 ? -50 / (i + 1) : 0.1));
    expect(methodsOf(eigsh(A, 3, smallest))).toEqual(["laneig"]);
  });

  test("finds its own shift for an indefinite matrix", () => {
    const h = 100 / 4000;
    const atom = banded(4000, 1, (i, d) =>
      d === 0 ? 1 / h ** 2 - 1 / (h * (i + 1)) : -0.5 / h ** 2,
    );
    const result = eigsh(atom, 3, smallest);
    expect([...result.values]).toEqual([1, 2, 3].map((n) => expect.closeTo(-0.5 / n ** 2, 3)));
    expect([result.method, result.details.shift < -0.5, result.details.shift > -5]).toEqual([
      "shiftInvert",
      true,
      true,
    ]);
  });

  test("moves its shift past a bound state to the edge of a band", () => {
    // The odd modes of the chain vanish at the well in its middle, so they are unchanged.
    const n = 4001;
    const result = eigsh(
      banded(n, 1, (i, d) => (d !== 0 ? -1 : i === 2000 ? 0.5 : 2)),
      4,
      smallest,
    );
    expect(result.values[0]).toBeCloseTo(-0.5, 12);
    expect(result.values[1] / mode(2, n)).toBeCloseTo(1, 7);
    expect([result.details.shift > -0.01, result.details.provedComplete]).toEqual([true, true]);
  });

  test("counts the copies that one search misses", () => {
    const result = eigsh(diagonal([...sequence(9, () => 2), ...sequence(300, (i) => 3 + i)]), 10, {
      shift: 0,
    });
    expectValues(result, [...sequence(9, () => 2), 3]);
    expect(result.details.provedComplete).toBe(true);
  });

  test("turns to multigrid when factors do not fit", () => {
    const result = eigsh(chain(5000), 1, { ...smallest, memoryBudget: 2e5 });
    expectValues(result, [mode(1, 5000)]);
    expect(result.attempts.at(-1)).toMatchObject({ method: "lobpcg", preconditioner: "amg" });
  });

  test("factors for the smallest singular values and the condition number", () => {
    const difference = (rows) =>
      CsrMatrix.fromArray(
        sequence(rows, (i) => sequence(500, (j) => Number(i === j) - Number(i === j + 1))),
      );
    const tall = svds(difference(501), 3, smallest);
    expectValues(tall, modes(3, 500).map(Math.sqrt).reverse());
    const square = svds(difference(500), 2, smallest);
    expectValues(
      square,
      [3, 1].map((j) => 2 * Math.sin((j * Math.PI) / 2002)),
    );
    expect([tall, square].map(({ attempts }) => attempts[0].preconditioner)).toEqual(["ldl", "lu"]);
    const { value, converged } = conditionNumber(beam(300));
    expect([value / (mode(300, 300) / mode(1, 300)) ** 2, converged]).toEqual([
      expect.closeTo(1, 6),
      true,
    ]);
  });
});

describe("mass and shift", () => {
  const n = 200;
  const K = chain(n);
  const M = banded(n, 1, (_, d) => (d === 0 ? 4 : 1));
  const exact = modes(n, n).map((value) => value / (6 - value));

  test("every method solves a pencil, with a matrix or an operator as its mass", () => {
    expectValues(eigsh(K, 3, { ...smallest, mass: M }), exact.slice(0, 3));
    expectValues(eigsh(K, 2, { mass: productsOf(M) }), exact.slice(-2));
    expectValues(laneig(K, 2, { ...smallest, mass: M }), exact.slice(0, 2));
    expectValues(
      lobpcg(productsOf(K), 3, { ...smallest, mass: M, preconditioner: amg(K) }),
      exact.slice(0, 3),
    );
    expectValues(eigsh(K, 3, { mass: M, shift: exact[80] }), exact.slice(79, 82));
    expectValues(
      eigsh(K, 5, { ...smallest, mass: M, resume: eigsh(K, 2, { ...smallest, mass: M }) }),
      exact.slice(0, 5),
    );
  });

  test("a complex matrix takes a real mass and a shift", () => {
    const entries = [...K.values].flatMap((entry, k) =>
      entry > 0 ? [2, 0] : [-0.6, K.values[k - 1] > 0 ? 0.8 : -0.8],
    );
    const H = CsrMatrix.from({ ...K, values: entries, field: "complex" });
    expectValues(
      eigsh(H, 3, { shift: 0, mass: sequence(n, () => 2) }),
      modes(3, n).map((value) => value / 2),
    );
  });

  test("unknowns without mass are condensed", () => {
    // Two springs in a row act as one of half the stiffness.
    const mass = sequence(81, (i) => i % 2);
    const result = eigsh(chain(81), 40, { ...smallest, mass });
    expectValues(
      result,
      modes(40, 40).map((value) => value / 2),
    );
    expect(Math.max(...result.residuals)).toBeLessThan(1e-10);
    expect(() => eigsh(chain(81), 41, { ...smallest, mass })).toThrow("Only 40 unknowns have mass");
    expect(() => eigsh(chain(81), 2, { mass })).toThrow("without zeros");
    expect(() => lobpcg(chain(81), 2, { ...smallest, mass })).toThrow("without zeros");
  });

  test.each([
    [{ mass: [1, 2] }, /mass has length 2, but 200/],
    [{ mass: chain(3) }, /mass is 3×3/],
    [{ mass: banded(n, 1, (_, d) => [1, 4, 2][d + 1]) }, /mass must be symmetric, but mass\[/],
    [
      { mass: sequence(n, (i) => (i === 7 ? -1 : 1)) },
      /positive definite, but its diagonal entry 7/,
    ],
    [{ mass: banded(n, 1, (_, d) => (d === 0 ? 1.99 : 1)) }, /positive definite/],
    [{ mass: sequence(n, () => NaN) }, /mass\[0\] is NaN/],
    [{ shift: NaN }, /shift/],
    [{ shift: 1, which: "largest" }, /nearest/],
    [{ shift: 1, memoryBudget: 0 }, /do not fit/],
  ])("misuse is named (%#)", (options, message) => {
    const before = memoryUsage().inUse;
    expect(() => eigsh(K, 2, options)).toThrow(message);
    expect(memoryUsage().inUse).toBe(before);
  });

  test("a shift needs entries", () => {
    for (const call of [eigsh, eigs])
      expect(() => call(productsOf(K), 2, { shift: 1 })).toThrow("entries");
  });
});

test("lobpcg finds triple values in few steps with multigrid", () => {
  const [a, b] = modes(2, 10);
  const result = eigsh(poisson3d(10), 4, { ...smallest, preconditioner: "amg" });
  expectValues(result, [3 * a, ...sequence(3, () => 2 * a + b)]);
  expect([result.method, result.iterations < 40]).toEqual(["lobpcg", true]);
});

test("symmetry to single precision is enough", () => {
  const rows = sequence(30, (i) =>
    sequence(
      30,
      (j) => Math.fround(Math.fround(0.7 / (i + 1)) * Math.fround(1.3 / (j + 1))) + Number(i === j),
    ),
  );
  const result = eigsh(rows, 1);
  expect(result.values[0]).toBeCloseTo(
    eigenvalues(rows.map((row, i) => row.map((x, j) => (x + rows[j][i]) / 2))).at(-1),
    12,
  );
  expect(result.message).toContain("single precision");
  rows[0][1] += 1e-4;
  expect(() => eigsh(rows, 1)).toThrow("symmetric");
});

test("a watcher changes nothing, and gets values only when it asks", () => {
  const seen = [];
  const onIteration = ({ iteration, solution }) => iteration % 40 === 0 && seen.push(solution()[0]);
  expect(laneig(chain(150), 2, { ...smallest, onIteration })).toEqual(
    laneig(chain(150), 2, smallest),
  );
  expect(seen).toEqual([...seen].sort((a, b) => b - a));
  expect(seen[2]).toBeGreaterThan(mode(1, 150));
});

test("results survive structuredClone and JSON, and can be resumed from", () => {
  const A = poisson2d(9);
  const results = [
    eigsh(A, 2),
    svds(A, 2),
    eigs(
      banded(30, 1, (i, d) => (d === 0 ? i : d)),
      2,
    ),
  ];
  for (const result of results)
    expect(structuredClone(result).errorBounds).toEqual(result.errorBounds);
  for (const copy of [structuredClone, (result) => JSON.parse(JSON.stringify(result))]) {
    expectValues(eigsh(A, 3, { resume: copy(results[0]) }), gridModes(9).slice(-3));
    expectValues(svds(A, 3, { resume: copy(results[1]) }), gridModes(9).slice(-3).reverse());
  }
});

test("a signal stops a set-up, and frees its memory", async () => {
  await collectGarbage();
  const before = memoryUsage().inUse;
  const controller = new AbortController();
  const running = eigshAsync(poisson2d(200), 3, { shift: 1, signal: controller.signal });
  controller.abort();
  expect(await running).toMatchObject({ status: "stopped", iterations: 0 });
  expect(memoryUsage().inUse).toBe(before);
});

describe("eigs", () => {
  /** Its eigenvalues are those of the symmetric matrix with −√(1 − c²) beside the diagonal. */
  const drift = (n, c) => banded(n, 1, (_, d) => (d === 0 ? 2 : -1 + c * d));
  const driftValues = (k, n, c) =>
    sequence(k, (j) => 2 + 2 * Math.sqrt(1 - c * c) * Math.cos(((j + 1) * Math.PI) / (n + 1)));
  const realParts = (result) => ({
    ...result,
    values: result.values.filter((_, k) => k % 2 === 0),
  });
  const A = drift(100, 0.02);

  test("takes a matrix or an operator, at any scale", async () => {
    expectValues(realParts(eigs(A, 3)), driftValues(3, 100, 0.02), 1e-7);
    const operator = eigs(productsOf(A), 3);
    expectValues(realParts(operator), driftValues(3, 100, 0.02), 1e-7);
    expect(operator.message).toContain("applyAdjoint");
    expect(await eigsAsync(A, 3)).toEqual(eigs(A, 3));
    for (const s of [1e-200, 1e200]) {
      const result = eigs(
        [
          [s, 2 * s],
          [0, 3 * s],
        ],
        2,
      );
      expectValues(realParts(result), [3 * s, s]);
    }
  });

  test("hands a Hermitian matrix to eigsh", () => {
    const result = eigs(chain(2000), 2, smallest);
    expectValues(realParts(result), modes(2, 2000));
    expect([result.method, result.vectors.field, result.vectors.rows]).toEqual([
      "shiftInvert",
      "complex",
      2000,
    ]);
  });

  test("does not pass off a small residual as a right value", () => {
    const result = realParts(eigs(drift(120, 0.6), 2, { maxIterations: 4000 }));
    const error = largestRelativeError(result.values, driftValues(2, 120, 0.6));
    expect(result.converged).toBe(result.converged && error < 1e-6);
  });

  test("ends early as the other calls do, and names misuse", () => {
    for (const maxIterations of [0, 2, 30]) {
      const { status, iterations, values } = eigs(A, 3, { maxIterations });
      expect([status, iterations, values.length, values.every(Number.isFinite)]).toEqual([
        "max-iterations",
        maxIterations,
        6,
        true,
      ]);
    }
    expect(eigs(A, 3, { onIteration: ({ stop }) => stop() }).status).toBe("stopped");
    expect(eigs({ rows: 50, cols: 50, apply: (_, y) => y.fill(NaN) }, 2).status).toBe("non-finite");
    expect(() => eigs(A, 101)).toThrow("from 1 to 100");
    expect(() => eigs([[1, 2]], 1)).toThrow("square");
    expect(() => eigs(A, 1, { shift: { re: 1 } })).toThrow("{ re, im }");
    expect(() => eigs(A, 1, { tol: 1 })).toThrow("rtol");
  });
});
