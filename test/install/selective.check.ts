import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { executablePath, firstLog } from "./browser.js";
import { Project, root, tarballs } from "./project.js";

const project = new Project("selective");

const imports = { configure: "core", CsrMatrix: "sparse", cg: "symmetric" };
const head = (line) =>
  Object.entries(imports)
    .map(([name, from]) => line(name, `"@krylov/${from}"`))
    .join("\n");
const body = `
  const { x } = cg(CsrMatrix.fromArray([[4, -1, 0], [-1, 4, -1], [0, -1, 4]]), [2, 4, 10]);
  console.log(Array.from(x, (value) => value.toFixed(3)).join(" "), configure().backend);`;
const program = head((name, from) => `import { ${name} } from ${from};`) + body;
const answer = (backend) => `1.000 2.000 3.000 ${backend}`;
const page = '<!doctype html><script type="module" src="/main.js"></script>';
const vite = ["node", join(root, "node_modules/vite/bin/vite.js"), "build"];

beforeAll(async () => {
  await project.install(...tarballs("symmetric", "sparse"));
  project.write("main.js", program);
  project.write("index.html", page);
  await project.run(vite);
});

test("cg needs no other solver package, by import or by require", async () => {
  const installed = readdirSync(join(project.folder, "node_modules/@krylov"));
  expect(installed).toEqual([
    "core",
    "dense",
    "direct",
    "kernels",
    "preconditioners",
    "processes",
    "sparse",
    "symmetric",
  ]);
  project.write("main.cjs", head((name, from) => `const { ${name} } = require(${from});`) + body);
  for (const file of ["main.js", "main.cjs"])
    expect((await project.run(["node", file])).trim()).toBe(answer("wasm"));
});

test.each([
  ["nodenext", "nodenext"],
  ["bundler", "esnext"],
])("types resolve under %s", async (resolution, module) => {
  project.write("typed.ts", `${program}\n// @ts-expect-error\ncg([[1]], [1], { tolerance: 1 });`);
  expect(
    await project.tsc("--noEmit", "--moduleResolution", resolution, "--module", module, "typed.ts"),
  ).toBe("");
});

test("its Vite build is at most 40 KB gzipped", () => {
  const assets = join(project.folder, "dist/assets");
  const bytes = readdirSync(assets).reduce(
    (sum, file) => sum + gzipSync(readFileSync(join(assets, file))).length,
    0,
  );
  console.log(`cg and CsrMatrix bundle to ${bytes} bytes gzipped`);
  expect(bytes).toBeLessThanOrEqual(40_000);
});

test.skipIf(!executablePath).each([
  ["wasm", {}],
  ["js", { "Content-Security-Policy": "default-src 'self'" }],
])(
  "that build solves in Chromium on the %s backend, given the headers %o",
  async (backend, headers) => {
    const { line, warnings } = await firstLog(join(project.folder, "dist"), headers);
    expect(line).toBe(answer(backend));
    expect(warnings).toEqual(backend === "js" ? [expect.stringContaining("slower")] : []);
  },
);

test.skipIf(!executablePath)(
  "a build that calls startThreads has them, and they change no bit",
  async () => {
    project.write(
      "threads/main.js",
      `import { configure, startThreads } from "@krylov/core";
    import { diagonalMatrix } from "@krylov/sparse";
    import { cg } from "@krylov/symmetric";
    const d = Float64Array.from({ length: 200_000 }, (_, i) => 1 + (i % 7));
    const run = () => cg(diagonalMatrix(d), d).x;
    const alone = run();
    configure({ threads: 2 });
    startThreads().then((threads) =>
      console.log(threads, run().every((entry, i) => entry === alone[i] && Math.abs(entry - 1) < 1e-6)),
    );`,
    );
    project.write("threads/index.html", page);
    await project.run([...vite, "threads"]);
    const { line } = await firstLog(join(project.folder, "threads/dist"), {
      "Cross-Origin-Opener-Policy": "same-origin",
      "Cross-Origin-Embedder-Policy": "require-corp",
    });
    expect(line).toBe("2 true");
  },
);
