import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { cpuQuota } from "../src/runtime/host.js";

const V1 = "/sys/fs/cgroup/cpu";
test.each([
  [Infinity, {}],
  [Infinity, { "/proc/self/cgroup": "0::/\n", "/sys/fs/cgroup/cpu.max": "max 100000\n" }],
  [1.5, { "/proc/self/cgroup": "0::/\n", "/sys/fs/cgroup/cpu.max": "150000 100000\n" }],
  [
    2,
    {
      "/proc/self/cgroup": "0::/pod/app\n",
      "/sys/fs/cgroup/pod/cpu.max": "200000 100000\n",
      "/sys/fs/cgroup/pod/app/cpu.max": "400000 100000\n",
    },
  ],
  ...[
    [3, "300000\n"],
    [Infinity, "-1\n"],
  ].map(([cores, quota]) => [
    cores,
    {
      "/proc/self/cgroup": "5:cpuset:/\n4:cpu,cpuacct:/docker/1f\n",
      [`${V1}/cpu.cfs_quota_us`]: quota,
      [`${V1}/cpu.cfs_period_us`]: "100000\n",
    },
  ]),
])("the CPU quota is %d for %o", (cores, files) => {
  expect(cpuQuota((path) => files[path] ?? "")).toBe(cores);
});

/** Runs a program on the built library in a process of its own, which `shell` may limit first. */
function runBuilt(program, { flags = [], shell = ":" } = {}) {
  const source = `import * as k from "${new URL("../../krylov/dist/index.js", import.meta.url)}";
    const A = k.poisson2d(100);
    const b = A.multiply(new Float64Array(A.rows).fill(1));
    const isRight = ({ x }) => x.every((value) => Math.abs(value - 1) < 1e-5);
    ${program}`;
  const node = [process.execPath, ...flags, "--input-type=module", "-e", source];
  const [command, ...args] =
    shell === ":" ? node : ["sh", "-c", `${shell}; exec "$@"`, "sh", ...node];
  const { stdout, stderr } = spawnSync(command, args, { encoding: "utf8", timeout: 60_000 });
  return { lines: stdout.trim().split("\n"), stderr };
}

test("releaseMemory gives the memory back and ends the workers, unless a solver holds it", () => {
  const program = `k.configure({ threads: 2 });
    const workers = () => process.report.getReport().workers.length;
    const solver = k.createSolver(A, { method: "cg" });
    k.withArena((arena) => void arena.float64(2e7));
    const held = process.memoryUsage.rss();
    console.log(await k.releaseMemory(), isRight(solver.solve(b)), await k.startThreads());
    solver.dispose();
    console.log(await k.releaseMemory(), k.memoryUsage().reserved, workers());
    const isBack = () => process.memoryUsage.rss() < held - 1e8;
    for (let i = 0; i < 500 && !isBack(); i++) await new Promise((done) => setTimeout(done, 10));
    console.log(isBack(), await k.startThreads(), isRight(k.solve(A, b)));`;
  expect(runBuilt(program)).toEqual({
    lines: ["false true 2", "true 1048576 0", "true 2 true"],
    stderr: "",
  });
});

test("memoryLimit caps the memory, and the error names it", () => {
  const program = `const take = () => k.withArena((arena) => arena.float64(2 ** 22).length);
    console.log(k.configure({ memoryLimit: 2 ** 25 }).memoryLimit, isRight(k.cg(A, b)));
    try { take(); } catch (error) { console.log(error.code, error.message); }
    k.configure({ memoryLimit: Infinity });
    console.log(take(), isRight(k.cg(A, b)));`;
  expect(runBuilt(program).lines).toEqual([
    "33554432 true",
    expect.stringMatching(/^out-of-memory .*memoryLimit of configure caps at 32 MiB/),
    "4194304 true",
  ]);
});

test("the slower backend is announced once, unless it was asked for", () => {
  const flags = ["--import=data:text/javascript,delete globalThis.WebAssembly"];
  const twice = "console.log(isRight(k.cg(A, b)), isRight(k.cg(A, b)));";
  const { lines, stderr } = runBuilt(twice, { flags });
  expect([lines, stderr.match(/five times slower/g)?.length]).toEqual([["true true"], 1]);
  const quiet = runBuilt(`k.configure({ backend: "js" }); ${twice}`, { flags });
  expect(quiet).toEqual({ lines: ["true true"], stderr: "" });
});

test.runIf(process.platform === "linux")("workers start under an address-space limit", () => {
  const program = `k.configure({ threads: 32 });
    console.log((await k.startThreads()) > 1, isRight(k.cg(A, b)));`;
  // The memory takes 10 GiB of addresses with its guard regions.
  const shell = `ulimit -v ${12 * 2 ** 20}`;
  expect(runBuilt(program, { shell }).lines).toEqual(["true true"]);
});

test("running out of memory names the solvers that were not disposed of", () => {
  const program = `k.configure({ memoryLimit: 2 ** 24 });
    k.createSolver([[1]]).dispose();
    const solvers = [];
    try { for (;;) solvers.push(k.createSolver(A, { method: "cg" })); }
    catch (error) { console.log(error.message.includes(solvers.length + " solvers were"), error.message); }`;
  expect(runBuilt(program).lines[0]).toMatch(
    /^true .*16 MiB.*\(\d+ from createSolver on a 10000×10000 matrix\)/,
  );
});

test("near the limit, concurrent calls get the plan and the bits of a call alone", () => {
  const program = `k.configure({ memoryLimit: 2 ** 24 });
    const summary = ({ attempts, x }) => attempts.map((plan) => plan.method + plan.preconditioner) + x;
    const alone = await k.solveAsync(A, b);
    const together = await Promise.all(Array.from({ length: 16 }, () => k.solveAsync(A, b)));
    console.log(isRight(alone), together.every((result) => summary(result) === summary(alone)));`;
  expect(runBuilt(program)).toEqual({ lines: ["true true"], stderr: "" });
});
