import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { Project, root, samples } from "./project.js";

test("the git URL installs the last commit, with its types and its command", async () => {
  const project = new Project("git");
  await project.install(`git+${pathToFileURL(root)}`);
  project.write("readme.ts", `import "krylov/node";\n${samples("README.md", "ts")[0]}`);
  await project.tsc("--module", "nodenext", "readme.ts");
  expect(await project.run(["node", "readme.js"])).toMatch(/ true .*converged/);
  const result = await project.run(["krylov", "solve", "gallery:poisson2d?n=20", "--json"]);
  expect(JSON.parse(result).converged).toBe(true);
});
