import { gzipSync } from "node:zlib";
import { createRegistry, defineFile } from "@krylov/core";
import {
  ioPlugin,
  parseMatrix,
  parseMatrixAsync,
  parseMatrixFile,
  serializeMatrix,
} from "@krylov/io";
import { CsrMatrix } from "@krylov/sparse";
import { describe, expect, test } from "vitest";
import { tar, TINY_RSA } from "./samples.js";
import { faultOf, market } from "./support.js";

const tiny = [
  [4, -1],
  [-1, 3],
];
const mtx = market("coordinate real symmetric", "% Müller", "2 2 3", "1 1 4", "2 1 -1", "2 2 3");
const b = market("array real general", "2 1", "5", "6");

const WAYS = {
  "with a byte-order mark": (text) => `\ufeff${text}`,
  "in UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "in big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "in unmarked UTF-16": (text) => Buffer.from(text, "utf16le"),
  "in Latin-1": (text) => Buffer.from(text, "latin1"),
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "in upper case": (text) => text.toUpperCase(),
  "in lower case": (text) => text.toLowerCase(),
  "with blank lines": (text) => `\n${text.replaceAll("\n", "\n \n")}`,
  trimmed: (text) => text.replace(/^ +| +$/gm, ""),
  padded: (text) => text.replace(/^.+$/gm, "  $&   "),
  "without a final newline": (text) => text.trimEnd(),
  "with the end mark of DOS": (text) => `${text}\x1a`,
  gzipped: (text) => gzipSync(text),
  "gzipped in two members": (text) =>
    Buffer.concat([gzipSync(text.slice(0, 9)), gzipSync(text.slice(9))]),
};

describe.each([
  ["Matrix Market", mtx],
  ["Harwell-Boeing", TINY_RSA],
  ["CSV", "Größe,b\n4,-1\n-1,3\n"],
])("%s", (_, text) => {
  test.each(Object.keys(WAYS))("%s", (way) =>
    expect(parseMatrix(WAYS[way](text)).toArray()).toEqual(tiny),
  );
});

describe("archives", () => {
  test("the collection's layout gives the matrix and its right-hand side", () => {
    const files = {
      "t/t_b.mtx": b,
      "t/t_names.txt": "one two",
      "t/._t.mtx": "\0",
      "t/t.mtx": mtx,
      "t/t_x.mtx": b,
    };
    const file = parseMatrixFile(gzipSync(tar(files)));
    expect([file.A.toArray(), [...file.b]]).toEqual([tiny, [5, 6]]);
  });

  test("a fault names the member", () => {
    const archive = tar({ "t/t.mtx": mtx.replace("-1", "x") });
    expect(() => parseMatrix(archive, { name: "t.tar" })).toThrow("t.tar:t/t.mtx, line 5");
    expect(() => parseMatrix(tar({ "a.mtx": mtx, "c.mtx": mtx }))).toThrow("found a, c");
  });

  test.each([
    ["gzip", gzipSync(mtx, { level: 0 })],
    ["npz", serializeMatrix(tiny, { format: "npz" })],
    ["npy", serializeMatrix(tiny, { format: "npy" })],
    ["tar", tar({ "t.mtx": mtx }).subarray(0, 512 + mtx.length)],
  ])("%s cut off anywhere is refused", (_, bytes) => {
    for (let length = 0; length < bytes.length; length++)
      faultOf(() => parseMatrix(bytes.subarray(0, length)));
  });

  test("a changed digit fails the checksum", () => {
    const bytes = gzipSync(mtx, { level: 0 });
    bytes[bytes.indexOf("1 1 4") + 4]++;
    expect(() => parseMatrix(bytes)).toThrow("damaged");
  });

  test("unpacking stops at the limit", () => {
    const bomb = gzipSync(mtx + "\n".repeat(3e6));
    expect(faultOf(() => parseMatrix(bomb, { maxBytes: 1e6 })).code).toBe("limit-exceeded");
  });
});

test("other files are refused by name", () => {
  expect(() => parseMatrix("")).toThrow("empty");
  expect(() => parseMatrix("MATLAB 5.0 MAT-file")).toThrow("MATLAB");
  expect(() => parseMatrix("<!DOCTYPE html>\n404")).toThrow("web page");
  expect(() => parseMatrix(new Blob([mtx]))).toThrow("parseMatrixAsync");
});

test("a File is streamed, named in errors, and can be cancelled", async () => {
  const seen = [];
  const file = new File([gzipSync(mtx)], "A.mtx.gz");
  expect((await parseMatrixAsync(file, { onProgress: (p) => seen.push(p) })).toArray()).toEqual(
    tiny,
  );
  expect(seen.at(-1)).toEqual({ bytes: file.size, total: file.size });
  await expect(parseMatrixAsync(new File(["x"], "bad.csv"))).rejects.toThrow("bad.csv, line 1");
  await expect(parseMatrixAsync(file, { signal: AbortSignal.abort("why") })).rejects.toBe("why");
});

test("a plugin's format is asked first and gets its own options", () => {
  const scalar = defineFile({
    name: "scalar",
    summary: "One number",
    options: { factor: { type: "number", summary: "A factor", default: 1 } },
    detect: ({ text }) => text.startsWith("="),
    read(_, { factor }) {
      let text = "";
      return {
        push: (bytes) => void (text += Buffer.from(bytes)),
        end: () => ({ A: CsrMatrix.fromArray([[factor * Number(text.slice(1))]]) }),
      };
    },
  });
  const registry = createRegistry([ioPlugin, { name: "mine", entries: [scalar] }]);
  expect(parseMatrix(gzipSync("=3"), { registry, factor: 2 }).toArray()).toEqual([[6]]);
  expect(() => serializeMatrix(tiny, { registry, format: "scalar" })).toThrow("cannot be written");
});
