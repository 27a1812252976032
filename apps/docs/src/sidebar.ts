import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { DefaultTheme } from "vitepress";

type Item = DefaultTheme.SidebarItem;

/** The pages of the manual, by group. */
const MANUAL: Record<string, string[]> = {
  Start: ["install", "first-solve", "which-method", "from-scipy"],
  Recipes: [
    "finite-elements",
    "time-stepping",
    "vibration-modes",
    "mesh-smoothing",
    "pagerank",
    "spectral-clustering",
    "regression",
    "recommender",
  ].map((name) => `recipes/${name}`),
  "Live examples": ["heat", "vibration", "deblurring", "low-rank"].map(
    (name) => `examples/${name}`,
  ),
  Problems: [
    "symmetric",
    "nonsymmetric",
    "least-squares",
    "ill-posed",
    "svd",
    "eigenvalues",
    "nonlinear",
  ],
  Solving: ["stopping", "automatic", "preconditioning", "multigrid", "direct", "repeated-solves"],
  Input: ["matrices", "matrix-free", "files", "tables", "regression", "command-line"],
  Running: ["browsers", "mpi", "performance", "benchmark-app"],
  Extending: ["plugins", "architecture", "contributing", "papers/index"],
};

/** The sidebars of the pages in this folder. A page is listed under its own title. */
export function sidebars(folder: string): DefaultTheme.SidebarMulti {
  const read = (path: string): string => readFileSync(join(folder, path), "utf8");
  const item = (page: string): Item => ({
    text: /^# (.+)$/m.exec(read(`${page}.md`))?.[1].replaceAll("`", "") ?? page,
    link: `/${page.replace(/index$/, "")}`,
  });
  const section = (name: string, items: Item[]): Item[] => [{ ...item(`${name}/index`), items }];
  const generated = (name: string): Item[] =>
    section(name, JSON.parse(read(`${name}/sidebar.json`)));
  const papers = read("papers/index.md")
    .split(/^## /m)
    .slice(1)
    .map((group) => ({
      text: group.split("\n")[0],
      items: [...group.matchAll(/\[(.+?)\]\((.+?)\)/g)].map(([, text, file]) => ({
        text,
        link: `/papers/${file}`,
      })),
    }));

  return {
    "/": Object.entries(MANUAL).map(([text, pages]) => ({ text, items: pages.map(item) })),
    "/papers/": section("papers", papers),
    "/catalogue/": generated("catalogue"),
    "/api/": generated("api"),
  };
}
