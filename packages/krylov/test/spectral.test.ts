import { describe, expect, test } from "vitest";
import {
  configure,
  defineSvd,
  DenseMatrix,
  eigsh,
  eigshAsync,
  irlba,
  poisson2d,
  randomSparse,
  svds,
  svdsAsync,
  transpose,
} from "krylov";
import { hasMatrices, loadMatrix, matrixIndex } from "../../../test/support/matrices.js";
import { diagonal, expectRight, sequence } from "../../svd/test/support.js";

describe.skipIf(!hasMatrices)("public matrices", () => {
  test.each(matrixIndex.map((entry) => [entry.name, entry]))(
    "the ten largest values of %s",
    async (name, { largestSingularValues: exact }) => {
      const A = await loadMatrix(name);
      expectRight(A, svds(A, 10), exact, 1e-8 * exact[0]);
      expectRight(A, svds(A, 10, { rtol: 1e-12 }), exact, 1e-12 * exact[0]);
    },
  );

  test.each(["well1033", "well1850", "lp_e226"])(
    "the three smallest values of %s",
    async (name) => {
      const A = await loadMatrix(name);
      const {
        largestSingularValues: [size],
        smallestSingularValues: exact,
      } = matrixIndex.find((entry) => entry.name === name);
      expectRight(A, svds(A, 3, { which: "smallest" }), exact, 1e-8 * size);
      expectRight(A, svds(A, 3, { which: "smallest", rtol: 1e-12 }), exact, 1e-12 * size);
    },
  );

  test("the largest eigenvalues of a Hermitian matrix", async () => {
    const exact = matrixIndex.find(({ name }) => name === "mhd1280b").largestSingularValues;
    const A = await loadMatrix("mhd1280b");
    expectRight(A, eigsh(A, 10), [...exact].reverse(), 1e-8 * exact[0]);
  });
});

test("the choice follows size, tolerance, which and memory", () => {
  const A = randomSparse(300, 200);
  const chosen = (options, matrix = A) => {
    const { method, converged } = svds(matrix, 3, options);
    expect(converged).toBe(true);
    return method;
  };
  expect(chosen({}, randomSparse(9, 12))).toBe("dense");
  expect(chosen({})).toBe("svdViaNormal");
  expect(chosen({}, diagonal(sequence(50, (i) => 1e-4 ** i)))).toBe("lansvd");
  expect(chosen({ rtol: 1e-13 })).toBe("lansvd");
  expect(chosen({ which: "smallest" })).toBe("shiftInvert");
  const products = {
    rows: 300,
    cols: 200,
    apply: A.apply.bind(A),
    applyAdjoint: A.applyAdjoint.bind(A),
  };
  expect(chosen({ which: "smallest" }, products)).toBe("lansvd");
  expect(chosen({ which: "smallest", memoryBudget: 300_000 })).toBe("irlba");
  expect(chosen({ method: "irlba", restart: 12 })).toBe("irlba");
  expect(chosen({ method: irlba })).toBe("irlba");
});

test("tiny problems give the textbook answers", () => {
  const T = sequence(8, (i) => sequence(8, (j) => [4, -1][Math.abs(i - j)] ?? 0));
  for (const s of [1, 1e-200, 1e200]) {
    const { values } = svds(
      T.map((row) => row.map((entry) => s * entry)),
      2,
    );
    expect([...values].map((value) => value / s)).toEqual(
      [5.8793852416, 5.5320888862].map((value) => expect.closeTo(value, 9)),
    );
  }
  expect([
    ...svds(
      sequence(8, (i) => sequence(6, () => i + 1)),
      3,
    ).values,
  ]).toEqual([Math.sqrt(1224), 0, 0].map((value) => expect.closeTo(value, 11)));
  const D = diagonal([-4, 1, 2, 3]);
  expectRight(D, eigsh(D, 2, { which: "magnitude" }), [-4, 3], 1e-14);
  expectRight(D, eigsh(D, 3, { which: "both-ends" }), [-4, 2, 3], 1e-14);
  expectRight(diagonal([0, 0]), svds(diagonal([0, 0]), 2), [0, 0], 0);
});

test("the double eigenvalues of a grid are all found, in bounded memory too", () => {
  const A = poisson2d(30);
  const mode = (i) => 2 - 2 * Math.cos((i * Math.PI) / 31);
  const exact = [
    [1, 1],
    [1, 2],
    [2, 1],
    [2, 2],
    [1, 3],
    [3, 1],
  ].map(([i, j]) => mode(i) + mode(j));
  for (const options of [{}, { memoryBudget: 0 }])
    expectRight(A, eigsh(A, 6, { which: "smallest", ...options }), exact, 8e-8);
});

test("a matrix with one copy of its rows gives the same bits for any number of threads, tall or wide", () => {
  const A = randomSparse(22_000, 300, { perRow: 10 });
  const { threads } = configure();
  const results = [1, 2].map((count) => (configure({ threads: count }), svds(A, 2)));
  configure({ threads });
  expect(results[0].u.values.join()).toBe(results[1].u.values.join());
  const exact = [...results[0].values];
  expectRight(A, results[0], exact, 1e-8 * exact[0]);
  expectRight(transpose(A), svds(transpose(A), 2), exact, 1e-8 * exact[0]);
  expectRight(A, svds(A, 2, { method: "lansvd" }), exact, 1e-8 * exact[0]);
});

test("a continued run does not compute the earlier values again", () => {
  const A = diagonal(
    sequence(500, (i) => 1 / (1 + i / 10)),
    600,
  );
  const more = svds(A, 42, { resume: svds(A, 40) });
  expectRight(A, more, [...A.values.slice(0, 42)], 1e-8);
  expect(more.iterations).toBeLessThan(svds(A, 42).iterations);
  expect(() => svds(A, 5, { resume: svds(A, 2, { vectors: false }) })).toThrow("with its vectors");
});

test("a search for missed values that is cut short is no convergence", () => {
  const A = randomSparse(300, 200);
  const { converged, status, message } = svds(A, 3, { maxIterations: svds(A, 3).iterations - 2 });
  expect([converged, status]).toEqual([false, "max-iterations"]);
  expect(message).toContain("verify");
});

test("a limit of exactly the steps that a run takes is enough", () => {
  const A = randomSparse(300, 200);
  for (const verify of [true, false])
    expect(svds(A, 3, { verify, maxIterations: svds(A, 3, { verify }).iterations }).converged).toBe(
      true,
    );
});

test("the asynchronous forms give the same bits, and obey a signal", async () => {
  const A = poisson2d(12);
  expect(await svdsAsync(A, 3)).toEqual(svds(A, 3));
  expect(await eigshAsync(A, 3)).toEqual(eigsh(A, 3));
  const controller = new AbortController();
  const running = svdsAsync(A, 3, { signal: controller.signal });
  controller.abort();
  expect((await running).status).toBe("stopped");
  await expect(svdsAsync(A, 0)).rejects.toThrow("k must be");
});

test("a plugin's wrong answer is not called converged", () => {
  const guess = defineSvd({
    name: "guess",
    summary: "Answers at once",
    *iterate() {
      yield () => ({ values: new Float64Array(), residual: 0 });
      return { pairs: [{ value: 1, residual: 0 }], norm: 1 };
    },
  });
  const result = svds(poisson2d(6), 1, { method: guess });
  expect(result.converged).toBe(false);
  expect(result.u).toBeInstanceOf(DenseMatrix);
});

test("misuse is named", () => {
  const A = randomSparse(40, 30);
  expect(() => svds(A, 31)).toThrow("from 1 to 30");
  expect(() => svds({ rows: 40, cols: 30, apply: () => undefined }, 2)).toThrow("applyAdjoint");
  expect(() => svds(A, 2, { method: "arpack" })).toThrow("lansvd");
  expect(() => svds(A, 2, { which: "magnitude" })).toThrow("which");
  expect(() => eigsh(A, 2)).toThrow("square");
  expect(() => eigsh(poisson2d(3), 2, { method: irlba })).toThrow("eigen");
});
