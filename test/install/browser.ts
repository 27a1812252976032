import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { findProgram } from "../support/environment.js";

export const executablePath = findProgram("chromium");

/** Serves a folder as it is, opens index.html, and gives the first line logged and the warnings before it. */
export async function firstLog(folder, headers = {}) {
  const server = createServer(async ({ url }, response) => {
    const type = url.endsWith(".js") ? "text/javascript" : "text/html";
    const body = await readFile(join(folder, url === "/" ? "index.html" : url)).catch(() => "");
    response.writeHead(200, { "Content-Type": `${type}; charset=utf-8`, ...headers }).end(body);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage();
    const warnings = [];
    const logged = new Promise((resolve, reject) => {
      page.on("pageerror", reject);
      page.on("console", (message) => {
        if (message.type() === "warning") warnings.push(message.text());
        if (message.type() === "log") resolve(message.text());
      });
    });
    const [line] = await Promise.all([
      logged,
      page.goto(`http://127.0.0.1:${server.address().port}/`),
    ]);
    return { line, warnings };
  } finally {
    await browser.close();
    server.close();
  }
}
