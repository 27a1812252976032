// Builds the site once, from the built packages, and uses it in Chromium.
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { chromium } from "playwright-core";
import { preview } from "vite";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { findProgram } from "../../../test/support/environment.js";

const executablePath = findProgram("chromium");
const PHONE = { width: 375, height: 700 };

let outDir;
/** The HTML of each page, by its path on the site. */
const pages = new Map();

beforeAll(async () => {
  outDir = mkdtempSync(join(tmpdir(), "krylov-docs-"));
  // The build fails on a link to a missing page.
  await promisify(execFile)("npm", ["run", "-s", "build", "--", "--outDir", outDir], {
    cwd: join(import.meta.dirname, ".."),
    env: { ...process.env, NODE_ENV: "production" },
  });
  for (const file of readdirSync(outDir, { recursive: true })) {
    if (file.endsWith(".html")) pages.set(`/${file}`, readFileSync(join(outDir, file), "utf8"));
  }
}, 600_000);

afterAll(() => rmSync(outDir, { recursive: true, force: true }));

const linksOf = (path) =>
  [...pages.get(path).matchAll(/<a [^>]*?href="(?!https?:)([^"]*)"/g)].map(([, href]) => {
    const { pathname, hash } = new URL(href, `file://${path}`);
    return { page: pathname.replace(/\/$/, "/index.html"), id: decodeURIComponent(hash.slice(1)) };
  });

test("every link leads to a page, and to a place in it", () => {
  const dead = [...pages.keys()].flatMap((path) =>
    linksOf(path)
      .filter(({ page, id }) => !pages.get(page)?.includes(id && ` id="${id}"`))
      .map(({ page, id }) => `${path} → ${page}#${id}`),
  );
  expect([...new Set(dead)]).toEqual([]);
});

test("every page can be reached from the home page", () => {
  const reached = new Set(["/404.html", "/index.html"]);
  for (const path of reached)
    if (pages.has(path)) linksOf(path).forEach(({ page }) => reached.add(page));
  expect([...pages.keys()].filter((path) => !reached.has(path))).toEqual([]);
});

test("every formula is typeset", () => {
  const isBroken = (html) =>
    /data-mjx-error|fill="red"|\$/.test(html.replace(/<(code|script)[^]*?<\/\1>/g, ""));
  expect([...pages].filter(([, html]) => isBroken(html)).map(([path]) => path)).toEqual([]);
});

test("the API reference has each public export once, and nothing internal", () => {
  const having = (id) =>
    [...pages.keys()].filter(
      (path) => path.startsWith("/api/") && pages.get(path).includes(`<h3 id="${id}"`),
    );
  expect(having("minres")).toEqual(["/api/symmetric.html"]);
  expect(having("createsolver")).toEqual(["/api/krylov.html"]);
  expect(having("kryloverror")).toEqual(["/api/core.html"]);
  expect([...pages.keys()].filter((path) => /^\/api\/.*(internal|kernels)/.test(path))).toEqual([]);
});

test("the reference lists the options of each main call, and explains every one", () => {
  const rowsOf = (call) =>
    [...pages.get(`/api/calls/${call}.html`).matchAll(/<tr><td><strong>(\w+)<.*?<\/tr>/g)].map(
      ([row, name]) => (row.includes("<td></td>") ? `${name} is unexplained` : name),
    );
  const shared = ["rtol", "maxIterations", "method", "memoryBudget", "converged"];
  expect(rowsOf("solve")).toEqual(expect.arrayContaining([...shared, "preconditionerOptions"]));
  expect(rowsOf("solve")).not.toContain("damp");
  expect(rowsOf("lstsq")).toEqual(expect.arrayContaining([...shared, "damp", "rank"]));
  expect(rowsOf("eigsh")).toEqual(expect.arrayContaining([...shared, "mass", "shift"]));
  const calls = [...pages.keys()].flatMap((path) => /^\/api\/calls\/(\w+)/.exec(path)?.[1] ?? []);
  expect(calls.flatMap(rowsOf).filter((name) => name.includes(" "))).toEqual([]);
});

test("a method that the manual names is a link to the catalogue", () => {
  expect(linksOf("/svd.html").map(({ page }) => page)).toContain("/catalogue/svd/irlba.html");
});

describe.skipIf(!executablePath)("in Chromium, at the width of a phone", () => {
  let server, browser, page;
  const errors = [];

  beforeAll(async () => {
    server = await preview({
      configFile: false,
      appType: "mpa",
      build: { outDir },
      preview: { host: "127.0.0.1", port: 0 },
    });
    browser = await chromium.launch({ executablePath });
    page = await browser.newPage({ viewport: PHONE });
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  });

  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  afterEach(() => expect(errors.splice(0)).toEqual([]));

  const open = (path) => page.goto(new URL(path, server.resolvedUrls.local[0]).href);

  /** The example's figures by name, once it has run. */
  async function figures() {
    await page.locator(".live-example[aria-busy=false]").waitFor();
    const rows = await page.locator(".live-example dl > div").allInnerTexts();
    return Object.fromEntries(rows.map((row) => row.split("\n")));
  }

  /** The red value of each pixel that is drawn. */
  const pixels = (name) =>
    page.getByRole("img", { name, exact: true }).evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return [...data].filter((_, i) => i % 4 === 0);
    });

  /** The distance of a drawn picture from the drawn original, in percent. */
  async function drawnError(name) {
    const [original, other] = [await pixels("Original"), await pixels(name)];
    return (
      (100 * Math.hypot(...other.map((red, i) => red - original[i]))) / Math.hypot(...original)
    );
  }

  test("the plate is hot at the heater and cold at the right edge, by any method", async () => {
    await open("/examples/heat.html");
    expect(await figures()).toMatchObject({ Status: "converged", Unknowns: "25,600" });

    await page.getByLabel("Cells along a side").fill("100");
    const steps = [];
    for (const label of ["cg alone", "cg, multigrid"]) {
      await page.getByLabel("Method").selectOption({ label });
      const shown = await figures();
      expect(shown).toMatchObject({ Status: "converged", Unknowns: "10,000", Method: label });
      steps.push(Number(shown.Steps));
      const red = await pixels("Temperature");
      expect(red[20 * 100 + 16]).toBeGreaterThan(240);
      expect(red[50 * 100 + 99]).toBeLessThan(20);
    }
    expect(steps[1]).toBeLessThan(steps[0] / 10);
  });

  test("deblurring comes nearer the original, and GCV damps more when there is more noise", async () => {
    await open("/examples/deblurring.html");
    const quiet = Number((await figures())["λ by GCV"]);
    expect(await drawnError("Restored")).toBeLessThan(
      0.6 * (await drawnError("Blurred and noisy")),
    );

    await page.getByRole("slider", { name: "Noise" }).fill("5");
    expect(Number((await figures())["λ by GCV"])).toBeGreaterThan(2 * quiet);
    expect(await drawnError("Restored")).toBeLessThan(await drawnError("Blurred and noisy"));
  });

  test("the low-rank picture improves with k", async () => {
    await open("/examples/low-rank.html");
    const distances = [];
    for (const k of ["1", "10", "60"]) {
      await page.getByRole("slider").fill(k);
      const shown = await figures();
      distances.push(await drawnError(`Rank ${k}`));
      expect(shown.Status).toBe("converged");
      expect(Math.abs(parseFloat(shown.Error) - distances.at(-1))).toBeLessThan(1);
    }
    expect(distances[1]).toBeLessThan(distances[0] / 2);
    expect(distances[2]).toBeLessThan(distances[1] / 3);
  });

  test("the home page finds the modes of a disc in a worker", async () => {
    await open("/");
    await figures();
    expect(page.workers().length).toBe(1);
    await page.getByLabel("Shape").selectOption({ label: "Disc" });
    expect(await figures()).toMatchObject({ Status: "converged" });
    const captions = await page.locator(".live-example figcaption").allInnerTexts();
    // The zeros of the Bessel functions J₀, J₁ and J₂
    [2.405, 3.832, 3.832, 5.136, 5.136, 5.52, 6.38, 6.38].forEach((zero, j) =>
      expect(Number(captions[j].split("=")[1]) / zero).toBeCloseTo(1, 1),
    );
  });

  test("the home page leads to the app", async () => {
    await open("/");
    await page.getByRole("link", { name: "in the app" }).click();
    await page.getByRole("tab", { name: "Solvers" }).waitFor();
  });

  test("search finds each recipe by the words for its task", async () => {
    await open("/install.html");
    await page.getByRole("button", { name: "Search" }).click();
    const recipes = [...pages.keys()].filter((path) => path.startsWith("/recipes/"));
    expect(recipes.length).toBeGreaterThanOrEqual(8);
    for (const path of recipes) {
      await page.getByRole("searchbox").fill(path.slice(9, -5).replace("-", " "));
      await page.locator(`li:nth-child(-n + 3) > a.result[href^='${path}']`).first().waitFor();
    }
  });

  test("search finds a method's page", async () => {
    await open("/");
    await page.getByRole("button", { name: "Search" }).click();
    await page.getByRole("searchbox").fill("bicgstab");
    await page.locator("a.result[href^='/catalogue/solver/bicgstab']").first().click();
    await page.getByRole("heading", { name: "bicgstab", level: 1 }).waitFor();
    expect(await page.locator("main").innerText()).toContain('solve(A, b, { method: "bicgstab" })');
  });

  test("a formula is drawn", async () => {
    await open("/examples/low-rank.html");
    const { width, height } = await page.locator("mjx-container[display=true] > svg").boundingBox();
    expect(width).toBeGreaterThan(100);
    expect(height).toBeGreaterThan(30);
  });

  test("no written page is wider than the screen", async () => {
    const plain = await browser.newPage({ viewport: PHONE, javaScriptEnabled: false });
    const wide = [];
    for (const path of [...pages.keys()].filter((path) => !/^\/(api|catalogue|app)\//.test(path))) {
      await plain.goto(new URL(path, server.resolvedUrls.local[0]).href);
      if ((await plain.evaluate(() => document.documentElement.scrollWidth)) > PHONE.width)
        wide.push(path);
    }
    expect(wide).toEqual([]);
  });
});
