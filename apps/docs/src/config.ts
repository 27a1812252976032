import { fileURLToPath } from "node:url";
import { defineConfig } from "vitepress";
import type { Plugin } from "vitepress";
import { sidebars } from "./sidebar.js";

const pages = fileURLToPath(new URL("../../../docs", import.meta.url));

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
  description: "Sparse linear systems, least squares and partial SVD for Node and browsers",
  lang: "en",
  srcDir: pages,
  metaChunk: true,
  head: [["link", { rel: "icon", href: "data:," }]],
  markdown: { math: true },
  themeConfig: {
    nav: [
      { text: "Manual", link: "/first-solve", activeMatch: "^/[^/]+$" },
      { text: "Examples", link: "/examples/heat", activeMatch: "^/examples/" },
      { text: "Catalogue", link: "/catalogue/", activeMatch: "^/catalogue/" },
      { text: "API", link: "/api/", activeMatch: "^/api/" },
      { text: "Papers", link: "/papers/", activeMatch: "^/papers/" },
    ],
    sidebar: sidebars(pages),
    outline: [2, 3],
    search: { provider: "local" },
    footer: { message: "MIT licence" },
  },
  vite: {
    plugins: [vueForPages, prebundleFromExamples],
    build: { target: "es2022", chunkSizeWarningLimit: 4000 },
  },
});
