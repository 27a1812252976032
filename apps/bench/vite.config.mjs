import { defineConfig } from "vite";

// These headers make the page cross-origin isolated, which threads need.
const headers = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};
const server = { host: "127.0.0.1", headers };

export default defineConfig({
  base: "./",
  worker: { format: "es" },
  server,
  preview: server,
});
