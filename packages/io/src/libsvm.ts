import { defineFile } from "@krylov/core";
import type { FileEntry, FileParser, FileSource, FileStart } from "@krylov/core";
import { assemble } from "./assemble.js";
import { tableOptions } from "./csv/options.js";
import type { TableOptions } from "./csv/options.js";
import { MOST_COUNT, quote } from "./source.js";
import { byLines, LINE_BREAK } from "./text/lines.js";
import { readCount, readNumber } from "./text/numbers.js";
import { Triplets } from "./triplets.js";

type LibsvmOptions = Pick<TableOptions, "indexBase" | "cols">;

const LINE = /^[+-]?[\d.][\d.,e+-]*(?:\s+qid:\d+)?(?:\s+(?:0|[1-9]\d*):[^\s:]+)*$/i;

/** Whether the first lines are each a label and pairs index:value, with some pair among them. */
function detect({ text }: FileStart): boolean {
  const lines = text
    .slice(0, 4096)
    .replace(text.length > 4096 ? /\s\S*$/ : /$/, "")
    .split(LINE_BREAK)
    .map((line) => line.split("#", 1)[0].trim())
    .filter(Boolean)
    .slice(0, 5);
  const first = lines.findIndex((line) => line.includes(":"));
  return first >= 0 && lines.slice(0, first + 1).every((line) => LINE.test(line));
}

function read(source: FileSource, options: LibsvmOptions): FileParser {
  const entries = new Triplets("real");
  const labels = new Triplets("real");
  let [least, greatest] = [Infinity, -1];

  function takeLine(text: string, line: number): void {
    const [label, ...pairs] = text.split("#", 1)[0].trim().split(/\s+/);
    if (label === "") return;
    if (label.includes(","))
      throw source.error(
        "libsvm files with several labels on a line are not read.",
        line,
        "unsupported",
      );
    const row = labels.count;
    labels.add(row, 0, readNumber(source, label, line));
    for (const pair of pairs) {
      const [index, value, ...rest] = pair.split(":");
      if (index === "qid") continue;
      if (value === undefined || rest.length > 0)
        throw source.error(`expected libsvm's index:value, found ${quote(pair)}.`, line);
      const column = readCount(source, index, "a column index", line);
      if (column < (options.indexBase ?? 0) || column > MOST_COUNT)
        throw source.error(`the index ${column} is out of range.`, line, "index-out-of-range");
      least = Math.min(least, column);
      greatest = Math.max(greatest, column);
      entries.add(row, column, readNumber(source, value, line));
    }
    source.checkSize(0, 0, entries.count, line);
  }

  return byLines(source, takeLine, () => {
    // The format counts from 1, and scikit-learn writes from 0.
    const base = options.indexBase ?? (least === 0 ? 0 : 1);
    const rows = labels.count;
    const cols = options.cols ?? Math.max(0, greatest + 1 - base);
    if (greatest - base >= cols)
      throw source.error(
        `the index ${greatest} is beyond ${cols} columns.`,
        undefined,
        "index-out-of-range",
      );
    source.checkSize(rows, cols, entries.count);
    for (const { indices, count } of entries.blocks)
      for (let k = 0; k < count; k++) indices[2 * k + 1] -= base;
    return {
      A: assemble(source, entries, { rows, cols }),
      B: assemble(source, labels, { rows, cols: 1 }),
      notes: [`columns counted from ${base}`, "the labels are the right-hand side"],
    };
  });
}

export const libsvm: FileEntry = /* @__PURE__ */ defineFile<LibsvmOptions>({
  name: "libsvm",
  summary: "The text of libsvm and SVMlight: on each line a label, then pairs index:value",
  advice: "For sparse data sets. The labels become the right-hand side.",
  extensions: [".libsvm", ".svm"],
  options: { indexBase: tableOptions.indexBase, cols: tableOptions.cols },
  detect,
  read,
});
