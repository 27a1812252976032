import { once } from "node:events";
import { createReadStream, createWriteStream } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { chromium } from "playwright-core";
import { build } from "vite";
import { findProgram } from "../runner/programs.js";
import { readRequest } from "./protocol.js";

const request = readRequest();
const lib = {
  entry: join(import.meta.dirname, "page.js"),
  formats: ["es" as const],
  fileName: () => "page.js",
};
await build({
  configFile: false,
  logLevel: "error",
  build: { lib, outDir: request.folder, emptyOutDir: false },
});

const server = createServer((incoming, response) => {
  const name = basename(incoming.url ?? "");
  const path = join(request.folder, name);
  response.setHeader("Content-Type", name.endsWith(".js") ? "text/javascript" : "text/html");
  if (name === "") response.end("<!doctype html>");
  else if (incoming.method === "PUT")
    incoming.pipe(createWriteStream(path)).on("close", () => response.end());
  else
    createReadStream(path)
      .on("error", () => response.end())
      .pipe(response);
}).listen(0, "127.0.0.1");
await once(server, "listening");

const browser = await chromium.launch({ executablePath: findProgram("chromium") });
try {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  const reply = await page.evaluate(
    async ({ module, request }) => (await import(module)).run(request),
    { module: "/page.js", request },
  );
  console.log(JSON.stringify({ ...reply, version: `Chromium ${browser.version()}` }));
} finally {
  await browser.close();
  server.close();
}
