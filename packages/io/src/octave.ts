// Octave's text format: for each variable some lines "# key: value", and then its numbers.
import { defineFile } from "@krylov/core";
import type { CsrData, FileEntry, FileParser, FileSource } from "@krylov/core";
import { assemble } from "./assemble.js";
import { quote } from "./source.js";
import { byLines } from "./text/lines.js";
import { readCount, readIndex, readNumber } from "./text/numbers.js";
import { Triplets } from "./triplets.js";
import { readVariables, variableOptions } from "./variables.js";
import type { Variable, VariableOptions } from "./variables.js";

const KEY = /^[#%] *(\w+): *(.*)$/;
const READABLE =
  /^(?:global )?(?:(?:sparse |float |u?int\d+ )?(?:complex |bool )?(?:diagonal |permutation )?(?:matrix|scalar)|bool)$/;

/** A variable as the file has it. */
interface Block {
  readonly name: string;
  readonly line: number;
  readonly keys: Map<string, string>;
  readonly lines: { text: string; line: number }[];
}

/** The size, and the lines of numbers. Some types give their size on a line after "# ndims". */
function sizeOf(
  source: FileSource,
  { keys, lines, line }: Block,
): { sizes: number[]; body: Block["lines"] } {
  const isListed = keys.has("ndims");
  const words = isListed
    ? (lines[0]?.text.split(/\s+/) ?? [])
    : ["rows", "columns"].map((key) => keys.get(key) ?? keys.get("size") ?? "1");
  return {
    sizes: words.map((word) => readCount(source, word, "a size in Octave's header", line)),
    body: lines.slice(isListed ? 1 : 0),
  };
}

function load(source: FileSource, block: Block): CsrData {
  const { name, keys } = block;
  const type = keys.get("type") ?? "";
  const {
    sizes: [rows, cols],
    body,
  } = sizeOf(source, block);
  const has = (word: string): boolean => type.includes(word);
  const stored = readCount(
    source,
    keys.get("nnz") ?? "0",
    "a count in Octave's header",
    block.line,
  );
  const count = has("sparse")
    ? stored
    : has("diagonal") || has("permutation")
      ? Math.min(rows, cols)
      : rows * cols;
  source.checkSize(rows, cols, count, block.line);
  const triplets = new Triplets(has("complex") ? "complex" : "real");
  const valueOf = (word: string, line: number): [number, number] => {
    const [, re = word, im = "0"] = (has("complex") && /^\((.*),(.*)\)$/.exec(word)) || [];
    return [readNumber(source, re, line), readNumber(source, im, line)];
  };

  let k = 0;
  for (const { text, line } of body) {
    const words = text.split(/\s+/);
    const index = (word: string, limit: number): number =>
      readIndex(source, word, "an index", limit, line);
    if (has("sparse") && words.length !== 3)
      throw source.error(`expected Octave's "row column value", found ${quote(text)}.`, line);
    for (const word of has("sparse") ? words.slice(2) : words) {
      if (k === count)
        throw source.error(
          `Octave's variable ${quote(name)} has more than ${count} entries.`,
          line,
        );
      if (has("sparse"))
        triplets.add(index(words[0], rows), index(words[1], cols), ...valueOf(word, line));
      else if (has("permutation")) {
        if (keys.get("orient") === "c") triplets.add(index(word, rows), k, 1);
        else triplets.add(k, index(word, cols), 1);
      } else if (has("diagonal")) triplets.addNonzero(k, k, ...valueOf(word, line));
      else if (keys.has("ndims"))
        triplets.addNonzero(k % rows, Math.floor(k / rows), ...valueOf(word, line));
      else triplets.addNonzero(Math.floor(k / cols), k % cols, ...valueOf(word, line));
      k++;
    }
  }
  if (k < count)
    throw source.error(
      `Octave's variable ${quote(name)} ends after ${k} of ${count} entries.`,
      block.line,
    );
  return assemble(source, triplets, { rows, cols });
}

function read(source: FileSource, { variable }: VariableOptions): FileParser {
  const blocks: Block[] = [];
  let lines = 0;

  function takeLine(text: string, line: number): void {
    const [, key, value] = KEY.exec(text) ?? [];
    const block = blocks[blocks.length - 1];
    if (key === "name") blocks.push({ name: value, line, keys: new Map(), lines: [] });
    else if (key) block?.keys.set(key.toLowerCase(), value.toLowerCase());
    else if (text !== "" && !/^[#%]/.test(text)) {
      source.checkSize(0, 0, lines++, line);
      block?.lines.push({ text, line });
    }
  }

  return byLines(source, takeLine, () => {
    const readable = blocks.filter(
      ({ name, keys }) => READABLE.test(keys.get("type") ?? "") && name !== "<cell-element>",
    );
    const variables = readable.flatMap((block): Variable[] => {
      const [rows, cols, ...more] = sizeOf(source, block).sizes;
      return cols === undefined || more.length > 0
        ? []
        : [{ name: block.name, rows, cols, load: () => load(source, block) }];
    });
    if (variables.length === 0)
      throw source.error(
        "this Octave file has no matrix of a type that is read.",
        undefined,
        "unsupported",
      );
    return readVariables(source, variables, variable);
  });
}

export const octave: FileEntry = /* @__PURE__ */ defineFile<VariableOptions>({
  name: "octave",
  summary: "Octave's text format: full, sparse, diagonal and permutation matrices",
  advice: "For what Octave's save writes by default.",
  supports: { complex: true },
  options: variableOptions,
  detect: ({ text }) =>
    /^[#%] *name: *\S+\s+[#%] *type: *(?:[a-z_\d]+ )*(?:matrix|scalar|string|sq_string|struct|cell|range|double_range|bool|handle)\b/m.test(
      text.slice(0, 4096),
    ),
  read,
});
