import { readFileSync } from "node:fs";
import Papa from "papaparse";

/** Opens the app, waits for its opening run, and returns the things that a visitor does. */
export async function visit(browser, server) {
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.setDefaultTimeout(60_000);
  await page.goto(server.resolvedUrls.local[0]);

  const panel = page.locator("[role=tabpanel]:not([hidden])");
  const matrix = page.locator("aside");
  const press = (name, within = panel) =>
    within.getByRole("button", { name, exact: true }).first().click();
  const status = (text) => panel.getByRole("status").getByText(text).waitFor();
  const loaded = () => matrix.locator("dl").innerText();
  await status("Done.");

  return {
    page,
    panel,
    matrix,
    errors,
    press,
    status,
    loaded,
    open: (name) => page.getByRole("tab", { name }).click(),

    async run() {
      await press("Run");
      await status("Done.");
    },

    async pickProblem(name, options = {}) {
      await matrix.getByLabel("Generated problem").selectOption(name);
      for (const [option, text] of Object.entries(options)) {
        await loaded();
        await matrix.getByRole("textbox", { name: option, exact: true }).fill(text);
        await page.keyboard.press("Tab");
      }
    },

    /** Replaces the line-up by these pairs of a method and perhaps a preconditioner. */
    async pickMethods(...pairs) {
      await loaded();
      const rows = panel.locator(".lineup li");
      while (await rows.count()) await press("Remove");
      for (const [method, preconditioner] of pairs) {
        await press("+ Add a method");
        await rows.last().getByLabel("Method", { exact: true }).selectOption(method);
        if (preconditioner)
          await rows.last().getByLabel("Preconditioner").selectOption(preconditioner);
      }
    },

    drop: (name, text) =>
      page.evaluate(
        ([name, text]) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([text], name));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        },
        [name, text],
      ),

    /** The rows of a table as it is shown, by heading. */
    rows: (title = "Results") =>
      panel
        .getByRole("table", { name: title })
        .evaluate(({ rows: [head, ...rows] }) =>
          rows.map(({ cells }) =>
            Object.fromEntries(
              [...cells].map((cell, i) => [head.cells[i].textContent, cell.textContent]),
            ),
          ),
        ),

    async exported() {
      const [download] = await Promise.all([page.waitForEvent("download"), press("Export CSV")]);
      return Papa.parse(readFileSync(await download.path(), "utf8"), { header: true }).data;
    },

    /** The pixels of a picture that have a colour, which axes and text have not. */
    ink: (name) =>
      page.getByRole("img", { name }).evaluate((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.filter(
          (red, i) => i % 4 === 0 && data[i + 3] > 60 && Math.abs(red - data[i + 2]) > 70,
        ).length;
      }),
  };
}
