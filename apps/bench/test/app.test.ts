// Drives a build of the app, made from the built packages, in Chromium.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { build, preview } from "vite";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { findProgram } from "../../../test/support/environment.js";
import { visit } from "./visitor.js";

const executablePath = findProgram("chromium");
const root = join(import.meta.dirname, "..");

const HEADER = "%%MatrixMarket matrix coordinate real general\n";
const NONSYMMETRIC = `${HEADER}3 3 5\n1 1 4\n2 2 3\n3 3 2\n1 2 1\n3 1 -1\n`;

describe.skipIf(!executablePath)("the benchmark app", () => {
  let browser, outDir, app;

  beforeAll(async () => {
    outDir = mkdtempSync(join(tmpdir(), "krylov-bench-"));
    const replacement = join(import.meta.dirname, "library-with-plugin.ts");
    const resolve = { alias: [{ find: /^krylov$/, replacement }] };
    await build({ root, logLevel: "error", resolve, build: { outDir } });
    browser = await chromium.launch({ executablePath });
  });

  afterAll(async () => {
    await browser?.close();
    rmSync(outDir, { recursive: true, force: true });
  });

  afterEach(() => expect(app.errors).toEqual([]));

  /** Serves the build to the tests of a block: by the app's own settings, or as any file server. */
  function serve(isolated) {
    let server;
    beforeAll(async () => {
      server = await preview({
        root,
        configFile: isolated ? undefined : false,
        logLevel: "error",
        build: { outDir },
        preview: { host: "127.0.0.1", port: 0 },
      });
      app = await visit(browser, server);
    });
    afterAll(async () => {
      await app?.page.close();
      await server?.close();
    });
  }

  function testTheBasics(isolated) {
    test("uses threads only if it may", async () => {
      const cores = await app.page.evaluate(() => navigator.hardwareConcurrency);
      expect(await app.page.evaluate(() => crossOriginIsolated)).toBe(isolated);
      const threads = parseInt(await app.page.locator("#threads").innerText());
      expect(threads).toBe(isolated ? Math.min(cores, 8) : 1);
    });

    test("opens with a run, its curves and the pattern", async () => {
      const rows = await app.rows();
      expect(rows.length).toBeGreaterThan(2);
      for (const row of rows) {
        expect(row.Status).toBe("converged");
        expect(Number(row["True residual"])).toBeLessThanOrEqual(1e-8);
      }
      for (const name of ["Sparsity pattern", "Convergence by step", "Convergence by time"]) {
        expect(await app.ink(name), name).toBeGreaterThan(name.endsWith("pattern") ? 150 : 1000);
      }
    });

    test("shows a run while it goes on, cancels it, and runs again", async () => {
      await app.pickProblem("biharmonic1d", { n: "5000" });
      await app.pickMethods(["steepestDescent"], ["cg"]);
      const limit = app.panel.getByLabel("maxIterations");
      await limit.fill("1e9");
      await app.press("Run");
      await expect
        .poll(async () => (await app.rows())[0]?.Steps, { timeout: 60_000 })
        .toMatch(/\d/);
      expect((await app.rows()).map((row) => row.Status)).toEqual(["running", "waiting"]);
      await app.press("Cancel");
      await app.status("Cancelled.");
      expect((await app.rows()).map((row) => row.Status)).toEqual(["cancelled", "cancelled"]);

      await limit.fill("7");
      await app.run();
      expect((await app.rows()).map((row) => row.Steps)).toEqual(["7", "7"]);
      await limit.fill("");
    });

    test("says what is wrong with a bad file, as text", async () => {
      await app.drop("<img src=x>.mtx", `${HEADER}2 2 1\n1 1 <b>x</b>\n`);
      expect(await app.matrix.getByRole("alert").innerText()).toMatch(
        /^<img src=x>\.mtx: .*line 3/is,
      );
      expect(await app.matrix.locator("img, [role=alert] *").count()).toBe(0);
      await app.press("Run");
      await app.status("Load a matrix first.");
    });

    test("solves a dropped file with methods that suit it", async () => {
      await app.drop("small.mtx", NONSYMMETRIC);
      expect(await app.loaded()).toMatch(/3 × 3.*5.*nonsymmetric/s);
      await app.run();
      const rows = await app.rows();
      expect(rows.map((row) => row.Method)).toContain("gmres");
      expect(new Set(rows.map((row) => row.Status))).toEqual(new Set(["converged"]));
    });
  }

  describe("without isolation", () => {
    serve(false);
    testTheBasics(false);
  });

  describe("with isolation", () => {
    serve(true);
    testTheBasics(true);

    test("exports a chosen file's name as text, and not as a formula", async () => {
      const name = '=SUM(1,2)&"x".mtx';
      const file = { name, mimeType: "text/plain", buffer: Buffer.from(NONSYMMETRIC) };
      await app.matrix.locator("input[type=file]").setInputFiles(file);
      await app.run();
      expect((await app.exported())[0].Problem).toBe(`'${name}`);
    });

    test("offers a file's options, and shows its names as text", async () => {
      await app.drop("three.csv", "1,1,5\n2,2,6\n");
      expect(await app.matrix.getByRole("alert").innerText()).toContain('"layout"');
      await app.matrix.getByRole("combobox", { name: "layout" }).selectOption("triplets");
      expect(await app.loaded()).toMatch(/2 × 2.*triplets counted from 1/s);
      await app.drop("named.csv", "tree,<b>x</b>,y,kind\nash,4,1,p\nelm,1,3,q\n");
      await app.matrix.getByRole("textbox", { name: "drop" }).fill("kind");
      await app.page.keyboard.press("Tab");
      expect(await app.loaded()).toMatch(/<b>x<\/b>, y.*ash, elm.*line 1 is the header/s);
    });

    test("fits a rectangular problem of the benchmarks' plugin", async () => {
      await app.pickProblem("termCounts", { n: "50" });
      await app.run();
      expect((await app.rows())[1]).toMatchObject({ Method: "lsqr", Status: "converged" });
    });

    test("names a bad option, and cancels a problem that takes too long to make", async () => {
      await app.pickProblem("hilbert", { n: "many" });
      expect(await app.matrix.getByRole("alert").innerText()).toMatch(/must be an integer/);
      await app.pickProblem("outsideEndless");
      await app.press("Cancel", app.matrix);
      expect(await app.matrix.innerText()).toContain("outsideEndless: Cancelled.");
    });

    test("offers a plugin's entries and options, and sorts and exports the results", async () => {
      await app.pickProblem("outsideDiagonal", { order: "30" });
      await app.pickMethods(["outsideSolver", "outsideIdentity"], ["cg", "jacobi"], ["gmres"]);
      const last = app.panel.locator(".lineup li").last();
      await app.press("Options", last);
      await last.getByRole("textbox", { name: "restart" }).fill("40");
      await app.run();

      const byStep = ["cg + jacobi", "gmres (restart 40)", "outsideSolver + outsideIdentity"];
      const sort = () => app.panel.locator("th button", { hasText: "Steps" }).click();
      await sort();
      expect((await app.rows()).map((row) => row.Method)).toEqual(byStep);
      await sort();
      const exported = await app.exported();
      expect(exported.map((row) => row.Method)).toEqual(byStep.toReversed());
      const Problem = "outsideDiagonal (order 30)";
      expect(exported[2]).toMatchObject({ Problem, Status: "converged", Steps: "1" });
    });

    test("finds singular values", async () => {
      await app.pickProblem("outsideDiagonal", { order: "200" });
      await app.open("Singular values");
      await app.run();
      const values = await app.rows("Values");
      expect(values).toHaveLength(30);
      for (const row of values)
        expect(Number(row["Singular value"])).toBeCloseTo(201 - row.Number, 6);
    });

    test("measures orthogonality under each reorthogonalization", async () => {
      await app.pickProblem("outsideDiagonal", { order: "150" });
      await app.open("Orthogonality");
      await app.run();
      const rows = await app.rows();
      const level = Object.fromEntries(
        rows.map((row) => [row.Reorthogonalization, +row["Level of V"]]),
      );
      expect(level.none).toBeGreaterThan(0.1);
      expect(level.partial).toBeLessThan(1e-7);
      expect(level["one-sided"]).toBeLessThan(1e-14);
      expect(level.full).toBeLessThan(1e-14);
    });

    test("shows every saved finding and trial", async () => {
      const path = join(root, "node_modules/@krylov/benchmarks/results.json");
      await app.open("Native peers");
      for (const { name, findings, measurements } of JSON.parse(readFileSync(path, "utf8"))
        .benchmarks) {
        await app.panel.getByLabel("Benchmark").selectOption(name);
        expect(await app.panel.locator(".findings li").count()).toBe(findings.length);
        const rows = await app.rows("Trials");
        expect(rows).toHaveLength(measurements.length);
        expect(JSON.stringify(rows.map((row) => row.Time))).not.toMatch(/NaN|null|undefined/);
      }
    });

    test("fits a phone's width", async () => {
      await app.page.setViewportSize({ width: 360, height: 740 });
      for (const name of ["Solvers", "Singular values", "Orthogonality", "Native peers"]) {
        await app.open(name);
        await expect
          .poll(() => app.page.evaluate(() => document.documentElement.scrollWidth), {
            timeout: 10_000,
          })
          .toBe(360);
      }
    });
  });
});
