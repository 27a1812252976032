import { spawnSync } from "node:child_process";
import {
  configure,
  convectionDiffusion,
  lstsq,
  poisson2d,
  randomSparse,
  solve,
  startThreads,
  svds,
} from "krylov";
import { afterAll, expect, test } from "vitest";

const before = configure();
afterAll(() => void configure(before));

const wave = (n) => new Float64Array(n).map((_, i) => Math.sin(i * i));
const [grid, flow] = [poisson2d(220, { weights: "random" }), convectionDiffusion(220)];
const [tall, complex] = [
  randomSparse(60_000, 20_000),
  randomSparse(30_000, 10_000, { field: "complex" }),
];
const short = { maxIterations: 40 };
const square = (A, method, preconditioner) => () =>
  solve(A, wave(A.rows), { method, preconditioner, ...short }).x;

const jobs = {
  cg: square(grid, "cg"),
  "cg with incompleteCholesky": square(grid, "cg", "incompleteCholesky"),
  "cg with amg": square(grid, "cg", "amg"),
  minres: square(grid, "minres"),
  "gmres with ilu": square(flow, "gmres", "ilu"),
  bicgstab: square(flow, "bicgstab"),
  lsqr: () => lstsq(tall, wave(tall.rows), { method: "lsqr", ...short }).x,
  "complex lsmr": () => lstsq(complex, wave(2 * complex.rows), { method: "lsmr", ...short }).x,
  svds: () => svds(tall, 3, short).u.column(2),
};

test.each(Object.keys(jobs))("%s gives the same bits on 1, 2 and 3 threads", async (name) => {
  const bytes = [];
  for (const threads of [1, 2, 3]) {
    configure({ threads });
    expect(await startThreads()).toBe(threads);
    bytes.push(Buffer.from(jobs[name]().buffer));
  }
  expect(bytes.map((other) => other.equals(bytes[0]))).toEqual([true, true, true]);
});

function runBuilt(program, flags = []) {
  const source = `import * as krylov from "${new URL("../dist/index.js", import.meta.url)}";
    const A = krylov.poisson2d(200);
    const b = new Float64Array(A.rows).fill(1);
    ${program}`;
  const args = [...flags, "--input-type=module", "-e", source];
  const { status, stdout } = spawnSync(process.execPath, args, {
    encoding: "utf8",
    timeout: 60_000,
  });
  return [status, stdout.trim()];
}

test("worker threads let a finished program end", () => {
  const program = `krylov.configure({ threads: 2 });
    console.log(await krylov.startThreads(), krylov.cg(A, b).converged);`;
  expect(runBuilt(program)).toEqual([0, "2 true"]);
});

test("without WebAssembly the twins take over", () => {
  const program = "console.log(krylov.configure().backend, krylov.cg(A, b).converged);";
  expect(
    runBuilt(program, ["--import=data:text/javascript,delete globalThis.WebAssembly"]),
  ).toEqual([0, "js true"]);
});

test("a solver that was never disposed of is freed after garbage collection", () => {
  const program = `krylov.cg(A, b);
    const { inUse } = krylov.memoryUsage();
    (() => krylov.createSolver(A, { method: "cg" }).solve(b))();
    const held = krylov.memoryUsage().inUse > inUse;
    for (let i = 0; i < 20; i++) await new Promise((resolve) => setTimeout(resolve, 5)).then(gc);
    console.log(held, krylov.memoryUsage().inUse === inUse);`;
  expect(runBuilt(program, ["--expose-gc"])).toEqual([0, "true true"]);
});
