import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { registry } from "krylov";
import { readMatrix, readVector } from "krylov/node";
import { describe, expect, test } from "vitest";
import { hasMatrices, matrixIndex, matrixPath } from "../../../test/support/environment.js";
import { difference, norm, ones, product, relativeResidual } from "../../../test/support/plain.js";
import { withProgress } from "../src/cli/progress.js";
import { commandLine } from "./cli-support.js";

const { file, json, krylov, output } = commandLine();

const S = file("S.csv", "4,-1,0\n-1,4,-1\n0,-1,4\n");
const c = file("c.txt", "2\n4\n10\n");
const GRID = "gallery:poisson2d?n=12";

describe.skipIf(!hasMatrices)("the main job on real files", () => {
  test.each([
    ["bcsstk18.mtx.gz", "cg", "incompleteCholesky"],
    ["sherman5.mtx.gz", "gmres", "ilu"],
  ])("solve %s with %s and %s", async (name, method, preconditioner) => {
    const flags = ["--method", method, "--preconditioner", preconditioner, "--backend", "wasm"];
    const result = await json("solve", matrixPath(name), ...flags, "--out", file("x.npy"));
    expect(result).toMatchObject({ code: 0, converged: true, method, rightHandSide: "ones" });
    const A = await readMatrix(matrixPath(name));
    expect(
      relativeResidual(A, product(A, ones(A.cols)), await readVector(file("x.npy"))),
    ).toBeLessThan(1e-8);
  });

  test("lstsq uses the file's right-hand side", async () => {
    const result = await json("lstsq", matrixPath("illc1850.rra"), "--backend", "wasm");
    expect(result).toMatchObject({ code: 0, rightHandSide: "file" });
    expect(result.residualNorm).toBeCloseTo(1.278139346, 7);
  });

  test("svd matches the reference values", async () => {
    const { code, values } = await json(
      "svd",
      matrixPath("illc1850.mtx"),
      "-k",
      "10",
      "--backend",
      "wasm",
    );
    const { largestSingularValues } = matrixIndex.find(({ name }) => name === "illc1850");
    expect([code, values.length]).toEqual([0, 10]);
    expect(norm(difference(values, largestSingularValues))).toBeLessThan(1e-12);
  });
});

describe("solve", () => {
  test("prints where b came from, each attempt and a short x", async () => {
    const { code, out, err } = await krylov(["solve", S, c]);
    expect([code, err]).toEqual([0, ""]);
    expect(out).toMatch(/^b +.*c\.txt\nattempt 1 .*converged.*\n +why: .+/m);
    expect(out).toMatch(/^x +1 {2}2 {2}3$/m);
    expect((await krylov(["solve", S])).out).toContain("A·ones");
  });

  test("reads standard input and writes standard output", async () => {
    const { out, err } = await krylov(["solve", "-", "--out", "-"], { input: "2" });
    expect(out).toBe("%%MatrixMarket matrix array real general\n1 1\n1\n");
    expect(err).toContain("converged");
  });

  test("a real matrix takes a complex b", async () => {
    await krylov(["solve", file("two.csv", "2"), file("z.csv", "2+4i"), "--out", file("x.mtx")]);
    expect(norm(difference(await readVector(file("x.mtx")), [1, 2]))).toBeLessThan(1e-12);
  });

  test("flags are the options in kebab case, a method's own and a preconditioner's too", async () => {
    const limited = await json(
      "solve",
      GRID,
      "-m",
      "gmres",
      "--restart",
      "2",
      "--max-iterations=5",
      "--history",
      "true",
    );
    expect(limited).toMatchObject({ code: 1, status: "max-iterations", iterations: 5 });
    expect([limited.history.length, limited.x]).toEqual([6, undefined]);
    const complete = ["--preconditioner", "ilu", "--preconditioner-options", "drop-tolerance=0"];
    expect((await json("solve", GRID, "-m", "gmres", ...complete)).iterations).toBe(1);
    expect(
      (await json("solve", S, c, "-m", "cg", "--x0", file("x0.csv", "1\n2\n3"))).iterations,
    ).toBe(0);
  });

  test("Ctrl-C reports how far it got, and keeps the old output", async () => {
    const endless = ["gallery:poisson2d?n=300", "-m", "steepestDescent"];
    const args = ["solve", ...endless, "--out", file("old.mtx", "precious")];
    // The user interrupts on seeing the progress bar.
    const controller = new AbortController();
    const stderr = Object.assign(output(true), { write: () => controller.abort() });
    const { code, out } = await krylov(args, { signal: controller.signal, stderr });
    expect([code, readFileSync(file("old.mtx"), "utf8")]).toEqual([1, "precious"]);
    expect(out).toMatch(/in \d+ step.*stopped/);
  });
});

test("eig takes a mass and a shift, and turns to eigs for a nonsymmetric matrix", async () => {
  const valuesOf = async (...args) =>
    JSON.parse((await krylov(["eig", ...args, "--json"])).out).values;
  const close = (...values) => values.map((value) => expect.closeTo(value, 10));
  const lumped = file("lumped.csv", "2\n2\n2\n");
  expect(await valuesOf(S, "-k", "1", "--mass", lumped)).toEqual(close(2 + Math.SQRT1_2));
  expect(await valuesOf(S, "-k", "2", "--mass", S)).toEqual(close(1, 1));
  expect(await valuesOf(S, "-k", "1", "--shift", "3.9")).toEqual(close(4));
  const turn = file("turn.csv", "1,-2\n2,1\n");
  expect(await valuesOf(turn, "-k", "1", "--shift", "0,-1")).toEqual(close(1, -2));
  const { out } = await krylov(["eig", turn, "--out", file("z.mtx"), "--plot", file("z.svg")]);
  expect(out).toMatch(/1(\.0*)? - 2(\.0*)?i/);
  expect([...(await readVector(file("z.mtx")))]).toEqual(close(1, 2, 1, -2));
  expect(readFileSync(file("z.svg"), "utf8")).toContain("imaginary part");
});

test("svd and eig write values and vectors", async () => {
  const A = await readMatrix(S);
  await krylov(["svd", S, "-k", "1", "--verify=false", "--out", file("s.mtx.gz")]);
  await krylov(["eig", S, "-k", "1", "--which", "smallest", "--out", file("e.csv")]);
  for (const [values, left, right, exact] of [
    ["s.mtx.gz", "s_u.mtx.gz", "s_v.mtx.gz", 4 + Math.SQRT2],
    ["e.csv", "e_vectors.csv", "e_vectors.csv", 4 - Math.SQRT2],
  ]) {
    const [[value], u, v] = await Promise.all(
      [values, left, right].map((name) => readVector(file(name))),
    );
    expect(value).toBeCloseTo(exact, 12);
    expect(
      relativeResidual(
        A,
        u.map((entry) => value * entry),
        v,
      ),
    ).toBeLessThan(1e-12);
  }
});

test("svd replaces neither its input, nor some of its files without the others", async () => {
  const input = file("r_u.csv", "2,0\n0,1\n");
  expect((await krylov(["svd", input, "--out", file("r.csv")])).err).toContain("which is an input");
  expect(readFileSync(input, "utf8")).toBe("2,0\n0,1\n");
  // One value can be written as a symmetric matrix, but its vectors cannot.
  const old = file("t.rsa", "precious");
  const { code } = await krylov(["svd", S, "-k", "1", "--out", old]);
  expect([code, readFileSync(old, "utf8"), existsSync(file("t_u.rsa"))]).toEqual([
    2,
    "precious",
    false,
  ]);
});

test("a named method's warning is printed, and its scaled residual is in the JSON", async () => {
  const args = [
    "solve",
    file("penalty.csv", "1e14,-1.5\n-1.5,2\n"),
    file("load.csv", "1e14\n9\n"),
    "-m",
    "cg",
  ];
  expect((await krylov(args)).out).toMatch(/^Warning: x may be wrong.*--criterion scaled/m);
  expect((await json(...args)).scaledResidual).toBeGreaterThan(0.01);
});

test("info describes the matrix", async () => {
  expect(await json("info", S)).toMatchObject({
    rows: 3,
    nnz: 7,
    symmetry: "symmetric",
    diagonal: { positive: 3, zero: 0 },
    dominantRows: 3,
    bandwidth: { lower: 1, upper: 1 },
    norms: { one: 6, max: 4 },
    firstPlan: { method: "cg" },
  });
  expect((await krylov(["info", S])).out).toContain("│ ■ ■ · │\n│ ■ ■ ■ │\n│ · ■ ■ │");
});

test("convert keeps the matrix, and list knows the registry", async () => {
  expect((await krylov(["convert", S, file("S.rua.gz")])).code).toBe(0);
  const { out } = await krylov([
    "convert",
    file("S.rua.gz"),
    "-",
    "--out-format",
    "csv",
    "--out-layout",
    "dense",
  ]);
  expect(out).toBe(readFileSync(S, "utf8"));
  const names = (entries) => entries.map(({ name }) => name);
  expect(names((await json("list", "solver")).entries)).toEqual(names(registry.list("solver")));
  expect((await krylov(["list", "gmres"])).out).toContain("--restart");
});

test.each(["solve", "svd", "info"])("a title and a file name stay text in %s", async (command) => {
  const text =
    "%%MatrixMarket matrix array real general\n% title: <script>&\x1b[31m\u009b\n1 1\n2\n";
  const path = file('<a>&"\x07.mtx', text);
  const { out } = await krylov([command, path, "--plot", file("plot.svg")]);
  const svg = readFileSync(file("plot.svg"), "utf8");
  expect(svg).toContain("&lt;a&gt;&amp;&quot;\ufffd.mtx: &lt;script&gt;&amp;\ufffd[31m");
  expect(svg).not.toMatch(/<script|NaN|Infinity/);
  const printed =
    out +
    svg +
    (await krylov([command, path, "--json"])).out +
    (await krylov([command, `${path}?`])).err;
  expect(printed.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
});

test.each([
  [["solve"], "Missing required argument"],
  [["slove", S], "Did you mean solve"],
  [["solve", S, "--rtoll", "1"], "--rtol"],
  [["solve", S, "--rtol", "small"], "must be a number"],
  [["solve", S, "--method", "gmress"], 'Did you mean "gmres"'],
  [["solve", S, "--restart", "5"], "--method"],
  [["solve", file("none.mtx")], "no such file"],
  [
    ["solve", file("cut.mtx", "%%MatrixMarket matrix array real general\n2 2\n1\n")],
    "cut.mtx, line 3",
  ],
  [["solve", GRID, c], "c.txt has 3 entries"],
  [["solve", "gallery:randomSparse?n=20"], "krylov lstsq"],
  [["solve", "gallery:poisson2d?m=3"], 'no option "m"'],
  [["solve", S, "--out", file("none/x.mtx")], "no such folder"],
  [["solve", S, "--plot", "plot.png"], ".svg"],
  [["solve", S, "--plugin", file("none.js")], "Cannot load the plugin"],
  [["info", file("three.csv", "1,1,5\n2,2,6")], "--layout"],
  [["svd", S, "-k", "9"], "k"],
  [["eig", "gallery:convectionDiffusion?n=4", "--method", "laneig"], "symmetric"],
  [["eig", "gallery:randomSparse?n=20"], "Use krylov svd"],
  [["solve", S, "--out", file("x.xlsx")], ".npz."],
  [["convert", S, file("x.xlsx")], "--out-format"],
  [["lstsq", S, "--max-dimension", "2"], "limit of 2"],
  [
    ["lstsq", S, "-m", "hybridGcv", "--max-dimension", "9", "--in-max-dimension", "2"],
    "limit of 2",
  ],
  [["info", "gallery:hilbert?n=400000"], "does not fit"],
  [["info", "gallery:randomKkt?n=400000"], "does not fit"],
  [["list", "nothing"], "solver"],
])("%j is one line and exit code 2", async (args, words) => {
  const { code, out, err } = await krylov(args);
  expect([code, out]).toEqual([2, ""]);
  expect(err).toMatch(/^krylov: .+\n$/);
  expect(err).toContain(words);
});

test.each(["solve", "lstsq", "svd", "eig", "pca", "info", "convert", "list"])(
  "%s has help with examples",
  async (name) => {
    expect(await krylov([name, "--help"])).toMatchObject({
      code: 0,
      out: expect.stringContaining(`  krylov ${name} `),
    });
  },
);

test("long work shows a bar on a terminal, and nothing in a pipe", async () => {
  const [terminal, pipe] = [output(true), output()];
  const work = async (report) => {
    report(0, () => "too early");
    await new Promise((resolve) => setTimeout(resolve, 350));
    report(0.5, () => "half");
  };
  await Promise.all([terminal, pipe].map((stderr) => withProgress({ stderr }, work)));

  expect([terminal.text, pipe.text]).toEqual([
    `\r\x1b[K${"█".repeat(12)}${"░".repeat(12)}  50%  half\r\x1b[K`,
    "",
  ]);
});

describe.skipIf(!existsSync(join(import.meta.dirname, "../dist/cli/main.js")))(
  "the executable",
  () => {
    const plugin = file(
      "plugin.mjs",
      `import { defineProblem, poisson2d } from "${new URL("../dist/index.js", import.meta.url)}";
     const create = () => (console.error("ready"), { A: poisson2d(300) });
     export default { name: "mine", entries: [defineProblem({ name: "mine", summary: "Mine", create })] };`,
    );

    test("keeps its exit code when the pipe closes", { timeout: 30_000 }, async () => {
      const args = [
        "solve",
        "gallery:poisson2d?n=200",
        "-m",
        "cg",
        "--max-iterations",
        "2",
        "--out",
        "-",
      ];
      const child = spawn(process.execPath, [
        join(import.meta.dirname, "../bin/krylov.js"),
        ...args,
      ]);
      child.stdout.once("data", () => child.stdout.destroy());
      child.stderr.resume();
      expect(await once(child, "close")).toEqual([1, null]);
    });

    test("loads a plugin, and stops at Ctrl-C", { timeout: 30_000 }, async () => {
      const args = ["solve", "gallery:mine", "--plugin", plugin, "-m", "steepestDescent"];
      const child = spawn(process.execPath, [
        join(import.meta.dirname, "../bin/krylov.js"),
        ...args,
      ]);
      let printed = "";
      for (const stream of [child.stdout, child.stderr])
        stream.on("data", (chunk) => (printed += chunk));
      await once(child.stderr, "data");
      setTimeout(() => child.kill("SIGINT"), 500);
      expect(await once(child, "close")).toEqual([1, null]);
      expect(printed).toMatch(/^ready\n.*stopped/is);
    });
  },
);
