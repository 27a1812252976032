import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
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
    import plugin from "krylov-plugin-template";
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
