import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineProblem, registry } from "krylov";
import { createMarkdownRenderer } from "vitepress";
import { expect, test } from "vitest";
import { cataloguePages } from "../scripts/catalogue-pages.mjs";
import { writePages } from "../scripts/write-pages.mjs";

test("every entry has a page with its options, and a line in the index", () => {
  const pages = new Map(cataloguePages(registry.list()));
  for (const { kind, name, options } of registry.list()) {
    const path = `${kind}/${name}.md`;
    expect(pages.get("index.md")).toContain(`(${path})`);
    expect(pages.get(path)).toContain(`# ${name} (${kind})\n`);
    for (const option in options) expect(pages.get(path)).toContain(`- **<code>${option}</code>**`);
  }
});

test("the index shows needs and storage, and the recommended entries first", () => {
  const index = new Map(cataloguePages(registry.list())).get("index.md");
  const row = index.split("\n").find((line) => line.startsWith("| [cg]"));
  expect(row).toMatch(/\| Hermitian; definite \| \d.* \|$/);
  const places = (tier) =>
    registry
      .list("solver")
      .filter((entry) => entry.tier === tier)
      .map(({ name }) => index.indexOf(`(solver/${name}.md)`));
  expect(Math.max(...places("recommended"))).toBeLessThan(Math.min(...places("classic")));
});

test("metadata stays text, and a name stays in its folder", async () => {
  const words = "1. <u>u</u> {{ 1 + 1 }} $x$ | *a* [b](c) `d` http://e.test :tada: &amp;\n# f";
  const entry = defineProblem({
    name: "../<u>",
    summary: words,
    advice: words,
    reference: words,
    storage: words,
    requires: { structure: words },
    options: { [words]: { type: "string", summary: words, default: words } },
    create: () => ({ A: [[1]] }),
  });
  const pages = cataloguePages([entry]);
  const [path, text] = pages.at(-1);
  expect(path).toMatch(/^problem\/\w+\.md$/);

  const html = (await createMarkdownRenderer(tmpdir(), { math: true })).render(text);
  expect(html).not.toMatch(/<(u|em|ol|mjx-container)\b|\{\{|href="(\.\/)?c|href="http|🎉/u);
  expect(html.match(/<h\d|<table/g)).toEqual(["<h1", "<h2"]);
  const shown = html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  expect(shown).toContain(`<p>${words.replace("\n", " ")}</p>`);
  expect(new Map(pages).get("sidebar.json")).not.toContain("<");
});

test("generating replaces its own pages, and no others", ({ onTestFinished }) => {
  const folder = mkdtempSync(join(tmpdir(), "krylov-pages-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writePages(join(folder, "out"), [["old.md", ""]]);
  writePages(join(folder, "out"), [["new.md", ""]]);
  expect(readdirSync(join(folder, "out")).sort()).toEqual([".generated", "new.md"]);

  writeFileSync(join(folder, "mine.md"), "");
  expect(() => writePages(folder, [])).toThrow(/not generated/);
});
