import { readFileSync } from "node:fs";
import { join } from "node:path";
import { publint } from "publint";
import { beforeAll, describe, expect, test } from "vitest";
import { markdownFiles } from "../../scripts/install-lines.mjs";
import { packageNames, Project, samples, tarball } from "./project.js";

const project = new Project("everything");
const pages = markdownFiles();
const folderOf = (page) => `samples/${page.replaceAll("/", "-")}`;

beforeAll(async () => {
  await project.install(...packageNames.map(tarball), "@types/node@20", "mathjs", "ml-matrix");
  const files = pages.flatMap((page) => {
    project.write(`${folderOf(page)}/commands.sh`, samples(page, "sh").join(""));
    return samples(page, "ts").map((sample, i) => {
      project.write(`${folderOf(page)}/${i}.ts`, sample);
      return `${folderOf(page)}/${i}.ts`;
    });
  });
  await project.tsc("--module", "nodenext", "--types", "node", "--skipLibCheck", ...files);
});

test.each(packageNames)("%s passes publint, has a README and no side effects", async (name) => {
  const bytes = new Uint8Array(readFileSync(tarball(name)));
  const { messages, pkg } = await publint({
    pack: { tarball: bytes.buffer },
    strict: true,
    level: "warning",
  });
  expect(messages).toEqual([]);
  expect(pkg.sideEffects).toBe(false);
  expect(
    readFileSync(join(project.folder, "node_modules", pkg.name, "README.md"), "utf8"),
  ).toContain(pkg.name);
});

test("the README's example converges", async () => {
  expect(await project.run(["node", "0.js"], folderOf("README.md"))).toMatch(/ true .*converged/);
});

describe.each(pages.filter((page) => samples(page, "ts").length + samples(page, "sh").length > 0))(
  "%s",
  (page) => {
    test("its samples compile and run", async () => {
      const scripts = samples(page, "ts").map((_, i) => ["node", `${i}.js`]);
      for (const command of [...scripts, ["bash", "-euo", "pipefail", "commands.sh"]]) {
        await expect(project.run(command, folderOf(page))).resolves.toBeTypeOf("string");
      }
    });
  },
);

test("no sample hides from this check under another language", () => {
  const unchecked = ["js", "javascript", "typescript", "bash", "shell", ""];
  expect(
    pages.filter((page) => unchecked.some((language) => samples(page, language).length > 0)),
  ).toEqual([]);
});
