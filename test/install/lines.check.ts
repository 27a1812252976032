// Runs the install lines of the manual as they are written, in projects beside ../krylov.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandOf } from "../../packages/mpi/test/launch.js";
import { INSTALL_LINE, markdownFiles, packagesIn } from "../../scripts/install-lines.mjs";
import { findProgram } from "../support/environment.js";
import { Project, root, samples } from "./project.js";

const lines = new Map(
  markdownFiles().flatMap((page) =>
    Array.from(
      readFileSync(join(root, page), "utf8").matchAll(INSTALL_LINE),
      ([line, , source]) => [line, packagesIn(source)],
    ),
  ),
);
const [[wholeLine]] = [...lines].filter(([, names]) => names.join() === "krylov");
const [templateSteps] = samples("docs/plugins.md", "text").filter((block) =>
  block.includes("template"),
);
const others = [...lines].filter(
  ([line]) => line !== wholeLine && !templateSteps.includes(`${line}\n`),
);

test.each(others)("%s", async (line, names) => {
  const project = new Project(`line-${names.join("-")}`);
  await project.shell(line);
  const imports = names.map((name) => (name === "krylov" ? name : `@krylov/${name}`));
  const program = imports.map(
    (name) => `console.log(Object.keys(await import("${name}")).length > 0);`,
  );
  project.write("main.js", program.join("\n"));
  expect(await project.run(["node", "main.js"])).toBe("true\n".repeat(names.length));
});

test("the steps that start a plugin from the template end in a passing suite", async () => {
  const output = await new Project("line-template").shell(templateSteps);
  expect(output).toMatch(/pass [1-9]\d+\n.*fail 0/);
});

const whole = new Project("line-whole");

test(`${wholeLine} gives the library, its types and its command`, async () => {
  await whole.shell(wholeLine);
  const subpaths = ["node", "kit", "bounds"].map((subpath) => `import "krylov/${subpath}";\n`);
  whole.write("readme.ts", subpaths.join("") + samples("README.md", "ts")[0]);
  await whole.tsc("--module", "nodenext", "readme.ts");
  expect(await whole.run(["node", "readme.js"])).toMatch(/ true .*converged/);
  const result = await whole.run(["krylov", "solve", "gallery:poisson2d?n=20", "--json"]);
  expect(JSON.parse(result).converged).toBe(true);
});

test("that install reaches the conformance suite", async () => {
  const program = `import { cg } from "krylov";
    import { conformanceCases } from "krylov/testing";
    const cases = conformanceCases(cg);
    for (const { run } of cases) await run();
    console.log(cases.length > 10);`;
  whole.write("conformance.js", program);
  expect(await whole.run(["node", "conformance.js"])).toBe("true\n");
});

test.skipIf(!findProgram("mpirun"))("that install reaches MPI", async () => {
  const program = `import { cg, CsrMatrix } from "krylov";
    import { distributeRows, startMpi } from "krylov/mpi";
    const { offset } = startMpi().share(2);
    const row = CsrMatrix.fromArray([[[2, 1], [1, 3]][offset]]);
    const { x } = cg(distributeRows(row), [[4, 7][offset]]);
    console.log(x[0].toFixed(6));`;
  whole.write("ranks.js", program);
  const launcher = commandOf("shared").map((word) => `'${word}'`);
  const output = await whole.shell(`${launcher.join(" ")} -n 2 node ranks.js`);
  expect(output.trim().split("\n").sort()).toEqual(["1.000000", "2.000000"]);
});
