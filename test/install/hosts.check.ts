// One program, under every kind of host and tool that the manual names.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { findNewerNode } from "../support/environment.js";
import { executablePath, firstLog } from "./browser.js";
import { Project, root, tarballs } from "./project.js";

const project = new Project("hosts");
const read = (path) => readFileSync(join(project.folder, path), "utf8");
const TOOLS = `jest@30 jest-environment-jsdom@30 rollup@4 @rollup/plugin-node-resolve@16 esbuild@0.25
  @edge-runtime/vm@5 ts50@npm:typescript@5.0 ts56@npm:typescript@5.6 ts59@npm:typescript@5.9`;

const NAMES = "{ cg, configure, parseMatrix, serializeMatrix, solveAsync, svds }";
const MAIN = `async function main() {
  const text = "%%MatrixMarket matrix coordinate real symmetric\\n2 2 3\\n1 1 0.2e1\\n2 1 1\\n2 2 3.0";
  const A = parseMatrix(serializeMatrix(parseMatrix(text), { gzip: true }));
  const { x } = await solveAsync(A, [4, 7]);
  const y = cg(parseMatrix("2,1\\n1,3\\n"), [4, 7]).x;
  const numbers = [x[0], y[1], svds(A, 1).values[0]].map((value) => value.toFixed(3));
  return numbers.join(" ") + " " + configure().backend;
}`;
// The largest singular value is (5 + √5)/2.
const answer = (backend = "wasm") => `1.000 2.000 3.618 ${backend}`;
const program = (from) =>
  `import ${NAMES} from "${from}";\n${MAIN}\nmain().then((line) => console.log(line));`;
const node = async (...args) => (await project.run(["node", ...args])).trim();
const esbuild = (...args) => project.run(["esbuild", "--bundle", "--log-level=error", ...args]);

beforeAll(async () => {
  await project.install(...tarballs("krylov"), ...TOOLS.split(/\s+/));
  project.write("main.js", program("krylov"));
});

const newerNode = findNewerNode();
test.skipIf(!newerNode)("Node 24", async () => {
  expect((await project.run([newerNode, "main.js"])).trim()).toBe(answer());
});

test("import and require of any entry points share one copy of each class and of all state", async () => {
  const mixed = `import { createRequire } from "node:module";
    import * as whole from "krylov";
    import { readMatrix } from "krylov/node";
    const require = createRequire(import.meta.url);
    require("@krylov/core").configure({ backend: "js" });
    const error = await readMatrix("absent.mtx").catch((error) => error);
    console.log(whole.configure().backend, require("krylov").registry === whole.registry,
      require("@krylov/sparse").CsrMatrix === whole.CsrMatrix, error instanceof require("@krylov/kernels").KrylovError);`;
  project.write("mixed.js", mixed);
  expect(await node("mixed.js")).toBe("js true true true");
});

test("Jest with its default settings, in Node and in jsdom", async () => {
  const jest = new Project("hosts/jest");
  jest.write("package.json", "{}");
  for (const environment of ["node", "jsdom"]) {
    const source = `/** @jest-environment ${environment} */
      const ${NAMES} = require("krylov");
      ${MAIN}
      test("solves", async () => expect(await main()).toBe("${answer()}"));
      test("reads a file", async () => {
        const { readMatrix, writeMatrix } = require("krylov/node");
        await writeMatrix("${environment}.mtx.gz", [[1, 2]]);
        expect((await readMatrix("${environment}.mtx.gz")).toArray()).toEqual([[1, 2]]);
      });`;
    jest.write(`${environment}.test.js`, source);
  }
  const output = await project.run(["jest", "--runInBand", "--json"], "jest");
  expect(JSON.parse(output)).toMatchObject({ numPassedTests: 4, success: true });
});

test("Rollup with no plugin but the resolver", async () => {
  await project.run([
    "rollup",
    "main.js",
    "--plugin",
    "node-resolve={browser:true}",
    "--file",
    "rolled.js",
    "--failAfterWarnings",
  ]);
  expect(await node("rolled.js")).toBe(answer());
});

test("a bundle for ES2015", async () => {
  await esbuild("main.js", "--target=es2015", "--minify", "--outfile=old.cjs");
  expect(await node("old.cjs")).toBe(answer());
});

test("an edge runtime without WebAssembly, setImmediate or MessageChannel says that it is slower", async () => {
  await esbuild("main.js", "--outfile=edge-bundle.js");
  const host = `import { readFileSync } from "node:fs";
    import { EdgeVM } from "@edge-runtime/vm";
    const extend = (context) => Object.assign(context, { console: { log: console.log, warn: console.log } });
    const vm = new EdgeVM({ extend, codeGeneration: { strings: false, wasm: false } });
    console.log(vm.evaluate("typeof setImmediate + ' ' + typeof MessageChannel"));
    vm.evaluate(readFileSync("edge-bundle.js", "utf8"));`;
  project.write("edge.js", host);
  expect((await node("edge.js")).split("\n")).toEqual([
    "undefined undefined",
    expect.stringMatching(/^krylov: .* slower/),
    answer("js"),
  ]);
});

test("a bundle of solve holds no file format, gallery or nonlinear method", async () => {
  project.write(
    "solve.js",
    `import { solve } from "krylov";
    console.log(solve([[2]], [4]).x[0], solve([[2]], [6], { method: "gmres", preconditioner: "ilu" }).x[0]);`,
  );
  project.write("all.js", 'import { registry } from "krylov"; console.log(registry);');
  await esbuild("solve.js", "all.js", "--outdir=bundles");
  expect(await node("bundles/solve.js")).toBe("2 3");
  const marks = ["%%MatrixMarket", '"poisson2d"', '"nonlinearCg"'];
  const found = (file) => marks.filter((mark) => read(`bundles/${file}`).includes(mark));
  expect([found("solve.js"), found("all.js")]).toEqual([[], marks]);
});

test.each([
  ["ts50", "commonjs", "node"],
  ["ts50", "esnext", "bundler"],
  ["ts56", "node16", "node16"],
  ["ts59", "commonjs", "node"],
  ["typescript", "nodenext", "nodenext"],
])("the types compile under %s with module %s", async (compiler, module, resolution) => {
  const source = `import { cg, createSolver, CsrMatrix, eigsh, lstsq, solve } from "krylov";
    import { readVector } from "krylov/node";
    const A = CsrMatrix.fromArray([[2, 1], [1, 3]]);
    let x = new Float64Array(2);
    x = solve(A, x).x;
    x = A.multiply(cg(A, lstsq(A, createSolver(A).solve(x).x).x).x);
    x = eigsh(A, 1).values;
    void readVector("b.mtx").then((b) => (x = b));
    let { x: y } = solve(A, x);
    export const replace = (any: Float64Array) => (y = any);
    // @ts-expect-error
    solve(A, x, { tolerance: 1 });
    // @ts-expect-error
    export const text: string = solve(A, x).x;`;
  // The first is CommonJS or a module as the options say; the second is CommonJS always.
  const files = [`${compiler}-${module}.ts`, `${compiler}-${module}-too.cts`].slice(
    0,
    resolution === "bundler" ? 1 : 2,
  );
  for (const file of files) project.write(file, source);
  const tsc = join(compiler === "typescript" ? root : ".", "node_modules", compiler, "bin/tsc");
  const options = {
    strict: true,
    noEmit: true,
    types: [],
    target: "es2020",
    module,
    moduleResolution: resolution,
  };
  project.write("typed.json", JSON.stringify({ compilerOptions: options, files }));
  expect(await node(tsc, "-p", "typed.json")).toBe("");
});

describe.skipIf(!executablePath)("a page without a bundler", () => {
  const ONE_FILE = "/node_modules/krylov/dist/krylov.min.js";

  test("imports the packages through an import map", async () => {
    const bundles = readdirSync(join(project.folder, "node_modules/@krylov")).map((name) => [
      `@krylov/${name}/bundle`,
      `/node_modules/@krylov/${name}/dist/bundle.js`,
    ]);
    const imports = {
      krylov: "/node_modules/krylov/dist/index.js",
      fflate: "/node_modules/fflate/esm/browser.js",
      ...Object.fromEntries(bundles),
    };
    const map = `<script type="importmap">${JSON.stringify({ imports })}</script>`;
    project.write(
      "index.html",
      `<!doctype html>${map}<script type="module" src="/main.js"></script>`,
    );
    expect(await firstLog(project.folder)).toEqual({ line: answer(), warnings: [] });
  });

  test("imports the one file, runs threads, and exchanges matrices and results with a worker", async () => {
    const worker = `import { pca } from "${ONE_FILE}";
      onmessage = ({ data }) => postMessage(pca(data, 1));`;
    const page = `import ${NAMES} from "${ONE_FILE}";
      import { CsrMatrix, matrixNorm, releaseMemory, startThreads } from "${ONE_FILE}";
      ${MAIN}
      const worker = new Worker("/worker.js", { type: "module" });
      worker.postMessage(CsrMatrix.fromArray([[3, 0], [-3, 0], [4, 0], [-4, 0]]));
      const { data } = await new Promise((resolve, reject) => Object.assign(worker, { onmessage: resolve, onerror: reject }));
      configure({ threads: 2 });
      const threads = [await startThreads(), await releaseMemory(), await startThreads()];
      console.log([await main(), ...threads, (matrixNorm(data.scores) ** 2).toFixed(3)].join(" "));`;
    project.write("worker.js", worker);
    project.write("index.html", `<!doctype html><script type="module">${page}</script>`);
    const isolated = {
      "Cross-Origin-Opener-Policy": "same-origin",
      "Cross-Origin-Embedder-Policy": "require-corp",
    };
    expect(await firstLog(project.folder, isolated)).toEqual({
      line: `${answer()} 2 true 2 50.000`,
      warnings: [],
    });
  });
});
