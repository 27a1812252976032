import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitepress";
import type { Plugin } from "vitepress";
import { linkToCatalogue } from "./catalogue-links.js";
import { sidebars } from "./sidebar.js";
import { racesByBenchmark } from "./speed.js";

const pages = fileURLToPath(new URL("../../../docs", import.meta.url));
const results = new URL("../../../packages/benchmarks/results.json", import.meta.url);
const races = racesByBenchmark(JSON.parse(readFileSync(results, "utf8")));

/** The pages lie outside this package, so their imports of Vue are resolved as if from here. */
const vueForPages: Plugin = {
  name: "vue-for-pages",
  enforce: "pre",
  resolveId(id, _, options) {
    if (!/^vue(\/|$)/.test(id)) return undefined;
    return options.ssr ? { id, external: true } : this.resolve(id, fileURLToPath(import.meta.url));
  },
};

/** For the same reason, the development server finds what to prebundle by scanning the examples. */
const prebundleFromExamples: Plugin = {
  name: "prebundle-from-examples",
  enforce: "post",
  config(config) {
    const entries = "../apps/docs/src/examples/*.ts";
    config.optimizeDeps = { ...config.optimizeDeps, include: [], entries };
  },
};

export default defineConfig({
  title: "krylov",
  description: "Sparse linear systems, least squares, SVD and eigenvalues for Node and browsers",
  lang: "en",
  srcDir: pages,
  metaChunk: true,
  head: [["link", { rel: "icon", type: "image/svg+xml", href: "/mark.svg" }]],
  markdown: { math: true, config: (md) => linkToCatalogue(md, pages) },
  // These pages have few headings and wide code or tables, which get the room of the outline.
  transformPageData({ relativePath, frontmatter }) {
    if (/^(recipes|examples|api\/calls)\//.test(relativePath)) frontmatter.aside = false;
  },
  themeConfig: {
    logo: "/mark.svg",
    nav: [
      { text: "Manual", link: "/first-solve", activeMatch: "^/[^/]+$" },
      { text: "Recipes", link: "/recipes/finite-elements", activeMatch: "^/(recipes|examples)/" },
      { text: "Reference", link: "/api/", activeMatch: "^/api/" },
      { text: "Catalogue", link: "/catalogue/", activeMatch: "^/catalogue/" },
      { text: "Papers", link: "/papers/", activeMatch: "^/papers/" },
      { text: "App", link: "/app/index.html", target: "_self", noIcon: true },
    ],
    sidebar: sidebars(pages),
    outline: [2, 3],
    search: { provider: "local" },
    footer: { message: "MIT licence" },
  },
  vite: {
    plugins: [vueForPages, prebundleFromExamples],
    publicDir: fileURLToPath(new URL("../dist", import.meta.url)),
    define: { RACES_BY_BENCHMARK: JSON.stringify(races) },
    worker: { format: "es" },
    build: { target: "es2022", chunkSizeWarningLimit: 4000 },
  },
});
