import * as krylov from "krylov";
import { readMatrix } from "krylov/node";
import { describe, expect, test } from "vitest";
import { hasMatrices, matrixPath } from "../../../test/support/environment.js";
import { relativeError, relativeResidual } from "../../../test/support/plain.js";
import { launch, launchers, mpirun } from "./launch.js";

const options = { rtol: 1e-11 };
const cases = (call, source, ...variants) =>
  variants.map((variant) => ({
    call,
    options,
    ...source,
    ...(typeof variant === "string" ? { method: variant } : variant),
  }));
const file = (name) => ({ file: matrixPath(name) });

const published = [
  ...cases("solve", file("nos3.mtx"), "cg", "minres", { method: "cg", even: true }),
  ...cases(
    "solve",
    file("nos3.mtx"),
    ...["jacobi", "incompleteCholesky", "amg"].map((local) => ({ method: "cg", local })),
  ),
  ...cases("solve", file("add32.mtx.gz"), "gmres", "bicgstab", {
    method: "gmres",
    local: "ilu",
    even: true,
  }),
  ...cases("lstsq", file("well1850.mtx"), "lsqr", "lsmr", { method: "lsqr", even: true }),
  ...cases("svds", file("illc1850.mtx"), "lansvd", "irlba"),
  ...cases("svds", file("lp_e226.mtx"), "lansvd"),
];

const complex = { problem: ["randomSparse", 60, 25, { field: "complex" }] };
const grid = { problem: ["poisson2d", 9, { weights: "random" }] };
const distributed = (kind) =>
  krylov.registry
    .list(kind)
    .filter(({ supports, tier }) => supports.distributed && tier === "recommended");
const generated = [
  ...cases(
    "solve",
    grid,
    "auto",
    { method: "cg", backend: "js" },
    ...distributed("solver").map(({ name }) => name),
  ),
  ...cases("lstsq", complex, "auto", "lsqr", { method: "lsmr", backend: "js" }),
  ...cases("lstsq", grid, ...distributed("least-squares").map(({ name }) => name)),
  ...cases("lstsq", complex, {
    method: "lsqr",
    options: { ...options, preconditioner: "columnScaling" },
  }),
  ...cases("svds", complex, "auto", "irlba"),
  ...cases("eigsh", grid, "auto"),
];

async function expectSerialAnswers(job, list) {
  const { status, stderr, lines } = launch(job, "programs/solve.mjs", JSON.stringify(list));
  expect(status, stderr).toBe(0);
  expect(lines).toHaveLength(list.length);
  for (const [i, { file, problem, call, method }] of list.entries()) {
    const A = file ? await readMatrix(file) : krylov[problem[0]](...problem.slice(1));
    const { converged, x, values } = lines[i];
    const label = JSON.stringify(list[i]);
    expect(converged, label).toBe(true);
    if (values) {
      const serial = krylov[call](A, 4, { method, ...options });
      expect(relativeError(values, serial.values), label).toBeLessThan(1e-11);
      expect(relativeError(x, (serial.v ?? serial.vectors).column(0)), label).toBeLessThan(1e-7);
    } else {
      const b = Array.from({ length: (A.field === "complex" ? 2 : 1) * A.rows }, (_, k) =>
        Math.sin(k * k),
      );
      if (call === "solve") expect(relativeResidual(A, b, x), label).toBeLessThan(1.1e-11);
      expect(relativeError(x, krylov[call](A, b, { method, ...options }).x), label).toBeLessThan(
        1e-6,
      );
    }
  }
}

test.for([
  { ranks: 1, launcher: "shared" },
  { ranks: 2, launcher: "ucx" },
  { ranks: 3, launcher: "mpich" },
  { ranks: 4, launcher: "shared" },
])("$ranks ranks on $launcher give the serial answers with every method", (job, { skip }) => {
  skip(!launchers[job.launcher]);
  return expectSerialAnswers(job, hasMatrices ? [...generated, ...published] : generated);
});

describe.skipIf(!mpirun)("under mpirun", () => {
  test("seeded start vectors do not depend on the ranks", () => {
    const early = JSON.stringify(
      cases("svds", grid, { method: "lansvd", options: { maxIterations: 6 } }),
    );
    const [one, three] = [1, 3].map((ranks) => launch(ranks, "programs/solve.mjs", early).lines[0]);
    expect(one.converged).toBe(false);
    expect(relativeError(three.values, one.values)).toBeLessThan(1e-12);
  });

  test("a rank may need more than 2²⁴ entries from another", () => {
    expect(launch(2, "programs/wide.mjs").lines).toEqual([{ sum: 2 ** 25 + 2 }]);
  });

  test("the example prints one object, with the steps of the serial solve", () => {
    const A = krylov.poisson3d(12);
    const { iterations } = krylov.cg(A, new Float64Array(A.rows).fill(1));
    expect(launch(3, "../examples/poisson.mjs", "12").lines).toEqual([
      {
        converged: true,
        iterations,
        relativeResidual: expect.closeTo(0, 7),
        seconds: expect.any(Number),
      },
    ]);
  });
});
