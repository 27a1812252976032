// The Markdown as a reader of the repository sees it.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, test, vi } from "vitest";

const root = join(import.meta.dirname, "../../..");
const read = (path) => readFileSync(join(root, path), "utf8");
const block = (text, language) =>
  new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "m").exec(text)[1];

test.for(readdirSync(join(root, "docs/recipes")))(
  "the recipe %s prints what its page shows",
  async (name, { onTestFinished }) => {
    const page = read(`docs/recipes/${name}`);
    const folder = mkdtempSync(join(tmpdir(), "krylov-recipe-"));
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    onTestFinished(() => {
      log.mockRestore();
      rmSync(folder, { recursive: true });
    });
    writeFileSync(join(folder, "recipe.ts"), block(page, "ts"));
    await import(join(folder, "recipe.ts"));
    expect(log.mock.calls.map((line) => `${line.join(" ")}\n`).join("")).toBe(block(page, "text"));
  },
);

test.each(["heat", "vibration", "deblurring", "low-rank"])(
  "the page of the live example %s shows the code that runs",
  (name) => {
    const [, region] = /#region.*\n([^]*?)\/\/ #endregion/.exec(
      read(`apps/docs/src/examples/${name}.ts`),
    );
    expect(read(`docs/examples/${name}.md`)).toContain(region);
  },
);

test.each(["relaxed-descent", "row-sums"])(
  "the guide to plugins shows the template's %s",
  (name) => {
    expect(read("docs/plugins.md")).toContain(read(`packages/testing/template/src/${name}.ts`));
  },
);

test("no page includes a file, or links to one that is not in the repository", () => {
  const pages = execFileSync("git", ["ls-files", "*.md"], { cwd: root, encoding: "utf8" });
  const faults = pages
    .trim()
    .split("\n")
    .flatMap((page) => {
      const prose = read(page).replace(/^```[^]*?^```|`.*?`|\$.*?\$/gm, "");
      const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
        .map(([, target]) => join(dirname(page), target))
        .filter((path) => /^docs\/(api|catalogue)\b/.test(path) || !existsSync(join(root, path)));
      return [...targets, ...(prose.match(/^<<<.*/gm) ?? [])].map((fault) => `${page}: ${fault}`);
    });
  expect(faults).toEqual([]);
});
