import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { preview } from "vite";
import { beforeAll, describe, expect, test } from "vitest";
import { visit } from "../../apps/bench/test/visitor.js";
import { findProgram } from "../support/environment.js";
import { Project, root, tarballs } from "./project.js";

const project = new Project("template");

beforeAll(async () => {
  cpSync(join(root, "packages/testing/template"), project.folder, { recursive: true });
  await project.install("--save-dev", ...tarballs("testing", "krylov", "benchmarks"));
  await project.run(["npm", "run", "build"]);
});

test("the template passes the conformance suite", async () => {
  expect(await project.run(["npm", "test"])).toMatch(/pass [1-9]\d+\n.*fail 0/);
});

test("its names and options are typed in solve", async () => {
  project.write(
    "use.ts",
    `import { poisson2d, registry, solve } from "krylov";
    import plugin from "./dist/index.js";
    registry.use(plugin);
    const [A, b] = [poisson2d(5), new Float64Array(25).fill(1)];
    const { converged, method } = solve(A, b, {
      method: "relaxedDescent", relaxation: 0.8, preconditioner: "rowSums", preconditionerOptions: { weight: 2 },
    });
    console.log(converged + " " + method);
    export function mistakes() {
      // @ts-expect-error
      solve(A, b, { method: "relaxedDescent", relaxation: "much" });
      // @ts-expect-error
      solve(A, b, { method: "relaxedDecent" });
      // @ts-expect-error
      solve(A, b, { preconditioner: "rowSums", preconditionerOptions: { height: 2 } });
    }`,
  );
  await project.tsc("--module", "nodenext", "--rootDir", ".", "use.ts");
  expect(await project.run(["node", "use.js"])).toBe("true relaxedDescent\n");
});

test("it runs with krylov --plugin", async () => {
  const choice =
    "--plugin ./dist/index.js --method relaxedDescent --relaxation 0.8 --preconditioner rowSums";
  const output = await project.run([
    "krylov",
    "solve",
    "gallery:poisson2d?n=10",
    "--json",
    ...choice.split(" "),
  ]);
  expect(JSON.parse(output)).toMatchObject({ converged: true, method: "relaxedDescent" });
});

test("a deliberately wrong solver fails the suite", async () => {
  const path = "dist/relaxed-descent.js";
  const right = readFileSync(join(project.folder, path), "utf8");
  project.write(path, right.replace("space.axpy(x, alpha, z)", "space.axpy(x, 0.9 * alpha, z)"));
  await expect(project.run(["node", "--test", "test/conformance.test.js"])).rejects.toThrow(
    /fail [1-9]/,
  );
  project.write(path, right);
});

describe("added to the shared registry, and with no other change", () => {
  const site = new Project("registered");
  const read = (path) => readFileSync(join(site.folder, path), "utf8");
  const executablePath = findProgram("chromium");

  beforeAll(async () => {
    const app = JSON.parse(readFileSync(join(root, "apps/bench/package.json"), "utf8"));
    const thirdParty = Object.entries({ ...app.dependencies, ...app.devDependencies })
      .filter(([, range]) => !range.startsWith("workspace:"))
      .map((pair) => pair.join("@"));
    const packed = await project.run(["npm", "pack", "--silent", "--ignore-scripts"]);
    const plugin = join(project.folder, packed.trim());
    await site.install(...tarballs("krylov", "benchmarks"), plugin, ...thirdParty);

    const path = "node_modules/krylov/dist/bundle.js";
    const listed = read(path).replace(/\tgalleryPlugin,/, "$& template,");
    site.write(path, `import template from "krylov-plugin-template";\n${listed}`);
  });

  test("it appears in the catalogue", async () => {
    cpSync(join(root, "apps/docs/scripts"), join(site.folder, "scripts"), { recursive: true });
    await site.run(["node", "scripts/catalogue.mjs", "catalogue"]);
    expect(read("catalogue/index.md")).toContain("(solver/relaxedDescent.md)");
    expect(read("catalogue/solver/relaxedDescent.md")).toContain("<code>relaxation</code>");
    expect(read("catalogue/preconditioner/rowSums.md")).toContain("<code>weight</code>");
  });

  test.skipIf(!executablePath)("it runs in the benchmark app", async ({ onTestFinished }) => {
    for (const part of ["index.html", "vite.config.mjs", "src"]) {
      cpSync(join(root, "apps/bench", part), join(site.folder, part), { recursive: true });
    }
    await site.run(["vite", "build"]);
    const server = await preview({ root: site.folder, preview: { host: "127.0.0.1", port: 0 } });
    onTestFinished(() => server.close());
    const browser = await chromium.launch({ executablePath });
    onTestFinished(() => browser.close());

    const app = await visit(browser, server);
    await app.pickProblem("poisson2d", { n: "10" });
    await app.pickMethods(["relaxedDescent", "rowSums"]);
    await app.run();
    expect(await app.rows()).toMatchObject([
      { Method: "relaxedDescent + rowSums", Status: "converged" },
    ]);
    expect(app.errors).toEqual([]);
  });
});
