// Tables as people and programs save them: every row is read, or the error says what to do.
import { gzipSync } from "node:zlib";
import {
  parseMatrix,
  parseMatrixAsync,
  parseMatrixFile,
  parseVector,
  serializeMatrix,
} from "@krylov/io";
import { CsrMatrix } from "@krylov/sparse";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { faultOf } from "./support.js";

const rowsOf = (text, options) => JSON.stringify(parseMatrix(text, options).toArray());
const written = (A, options) =>
  new TextDecoder().decode(serializeMatrix(A, { format: "csv", ...options }));

test.each([
  ["R's write.table", '"u" "v"\n"1" 1.5 7\n"2" 3 2\n', "u,v", "1,2"],
  ["the same without quotes", "u v\n1 1.5 7\n2 3 2\n", "u,v", "1,2"],
  ["the same without a header", '"4" 1.5 7\n"9" 3 2\n', undefined, "4,9"],
  ["a quote after a backslash", '"u" "v"\n"a\\"b" 1.5 7\n"c d" 3 2\n', "u,v", 'a"b,c d'],
  [
    "labels like comments",
    "what,u,v\n#1 pick,1.5,7\n# a remark\n% water,3,2\n",
    "u,v",
    "#1 pick,% water",
  ],
  ["a header like a comment", "#gene\tu\tv\np\t1.5\t7\nq\t3\t2\n", "u,v", "p,q"],
  ["numpy's header", "# u v\n1.5 7\n3 2\n", "u,v", undefined],
  ["dates", "day,u,v\n2024-05-01,1.5,7\n2024-05-02,3,2\n", "u,v", "2024-05-01,2024-05-02"],
  [
    "dates with blanks",
    "day\tu\tv\n1 May 2024\t1.5\t7\n2 May 2024\t3\t2\n",
    "u,v",
    "1 May 2024,2 May 2024",
  ],
  ["codes", ",u,v\n007,1.5,7\n12345678901234567891,3,2\n", "u,v", "007,12345678901234567891"],
  ["labels and no header", "s1,1.5,7\ns2,3,2\n", undefined, "s1,s2"],
  ["years as names", "land,2019,2020\nChad,1.5,7\nMali,3,2\n", "2019,2020", "Chad,Mali"],
  ["an index saved twice", "Unnamed: 0,u,v\n0,1.5,7\n1,3,2\n", "u,v", "0,1"],
  ["a quote inside a label", 'n,u,v\n"Old" oak,1.5,7\n"elm",3,2\n', "u,v", '"Old" oak,elm'],
  ["equal names", "u,u\n1.5,7\n3,2\n", "u,u.1", undefined],
  ["units", "u,v\nkg,m\n1.5,7\n3,2\n", "u,v", undefined],
  [
    "a margin, a title and a remark",
    "Yield,,,\n,,,\n,u,v,\n,1.5,7,\n,3,2,\n,,,\n,Source: us,,\n",
    "u,v",
    undefined,
  ],
  ["amounts", "u;v\n1,50 €;700%\n3,00 €;200%\n", "u,v", undefined],
])("%s", (_, text, names, labels) => {
  const { A, columnNames, rowLabels } = parseMatrixFile(text);
  expect([JSON.stringify(A.toArray()), columnNames?.join(), rowLabels?.join()]).toEqual([
    "[[1.5,7],[3,2]]",
    names,
    labels,
  ]);
});

test.each([
  ["ok,on\nTrue,FALSE\nfalse,TRUE\n", "[[1,0],[0,1]]"],
  ["sick,old,dose\n0,0,3\n0,1,5\n1,0,2\n1,1,6\n", "[[0,0,3],[0,1,5],[1,0,2],[1,1,6]]"],
  ["row,col,depth,mass\n1,1,3,4\n1,2,6,5\n", "[[1,1,3,4],[1,2,6,5]]"],
  ["row,col,re,im\n1,1,3,4\n", "[[3,4]]"],
  ['u,v\n"250,000",1.5\n', "[[250000,1.5]]"],
  ["u;v\n250.000;1,5\n", "[[250000,1.5]]"],
  ['Our data\n""\nload\n1\n2\n', "[[1],[2]]"],
  ["# Nodes: 3 Edges: 1\n0\t1\n", "[[0,1,0],[0,0,0],[0,0,0]]"],
  ["from,to\n1,2\n1,3\n", "[[0,1,1],[0,0,0],[0,0,0]]"],
  ["% sym unweighted\n1 2\n2 1\n2 3\n", "[[0,1,0],[1,0,1],[0,1,0]]"],
  ["0 1 {'weight': 2.5}\n1 0 {}\n", "[[0,2.5],[1,0]]"],
])("%j", (text, rows) => expect(rowsOf(text)).toBe(rows));

test("nodes may have names", () => {
  const { A, rowLabels } = parseMatrixFile("Source,Target,Weight\nAda,Bo,2\nCy,Ada,3\n", {
    symmetric: true,
  });
  expect([JSON.stringify(A.toArray()), rowLabels]).toEqual([
    "[[0,2,3],[2,0,0],[3,0,0]]",
    ["Ada", "Bo", "Cy"],
  ]);
});

test.each([
  ["site,u,v,w\nn,,2,1\ne,3,4,2\n", 2, 'column "u"'],
  ["u,v,w\n1,NA,NA\n1,2,3\n", 2, 'column "v"'],
  ["n,,\ne,1,2\ns,3,4\n", 1, "column 2"],
  [",1,2\n3.5,4,5\n6,7,8\n", 1, "column 1"],
  ["y\nfailed\n2\n3\n", 2, "failed"],
  ["u,v\nlost,unread\n1,2\n", 2, "lost"],
  ["y\nn/a\n2\n", 2, "n/a"],
  ['y\n1\n""\n3\n', 3, "nothing"],
  ["1 2\n3\n4\n5\n", 1, "1 2"],
  ["u,v\n<0.1,1\n<0.1,2\n3,3\n", 2, "<0.1"],
  ["u,v,w\n1,2\n3,4\n", 1, "cells"],
  ["i,j,v\n1,1,\n2,2,\n", 2, 'column "v"'],
  ['n,u\na,1\n"b,2\nc,3\n', 3, "never closed"],
  ['n,u\n"a,1\nb,2\n"c",3\n', 2, "quote"],
  ["u,v,kind\n1,2,oak\n3,4,elm\n", 2, '"kind"'],
])("%j is refused at line %i", (text, line, words) => {
  const { place, message } = faultOf(() => parseMatrix(text));
  expect([place.line, message]).toEqual([line, expect.stringContaining(words)]);
});

test.each([
  [
    "0,0,3\n0,1,5\n1,0,2\n1,1,6\n0,1,4\n",
    { layout: "dense" },
    "[[0,0,3],[0,1,5],[1,0,2],[1,1,6],[0,1,4]]",
  ],
  ["dose,1,2\nrat,5,3\n" + "dog,4,4\n", { header: true }, "[[5,3],[4,4]]"],
  ["u v\n8 1 2\n3 3 4\n", { labels: true }, "[[1,2],[3,4]]"],
  ["u,kind\n1,oak\n2,elm\n", { drop: "kind" }, "[[1],[2]]"],
  ["n,u\na,1\nb,2\nTotal,3\n", { footer: 1 }, "[[1],[2]]"],
  ["u;v\n1.250;3\n", { decimal: "," }, "[[1250,3]]"],
  ["load\n1,5\n2,25\n", { decimal: "," }, "[[1.5],[2.25]]"],
  ["0\n1.0\n2.5\n", { header: true }, "[[1],[2.5]]"],
  ["Loads\nsnow\n1\n2\n", { skip: 1 }, "[[1],[2]]"],
])("%j asks for %j", (text, options, rows) => {
  expect(faultOf(() => parseMatrix(text)).message).toContain(`"${Object.keys(options)[0]}"`);
  expect(rowsOf(text, options)).toBe(rows);
});

test("columns are chosen by name or position, and the notes say how the file was read", () => {
  const text = "Trees\nid,u,v,kind\n7,1,NA,oak\n8,2,4,elm\n";
  expect(parseMatrixFile(text, { columns: ["u", 1], labels: "kind" })).toMatchObject({
    columnNames: ["u", "id"],
    rowLabels: ["oak", "elm"],
    title: "Trees",
    notes: [
      "a dense table",
      'column "kind" labels the rows',
      "line 1 is a title",
      "line 2 is the header",
    ],
  });
  expect([...parseVector(text, { columns: "u" })]).toEqual([1, 2]);
  expect(() => parseMatrix(text, { drop: ["w"] })).toThrow('no column "w". The columns are "id"');
  expect(() => parseMatrix(serializeMatrix([[1]]), { drop: [1] })).toThrow("does not apply");
});

test("one bad cell anywhere is found on its line, and never costs a row", () => {
  const bad = fc.constantFrom("", "NA", "?", "#N/A", "oops", "1.5x");
  const size = fc.integer({ min: 2, max: 5 });
  const property = fc.property(
    size,
    size,
    fc.nat(),
    bad,
    fc.boolean(),
    fc.constantFrom(",", ";", "\t"),
    (count, cols, place, cell, labelled, delimiter) => {
      const rows = Array.from({ length: count }, (_, i) =>
        Array.from({ length: cols }, (_, j) => `${i + j}.5`),
      );
      const row = place % count;
      rows[row][Math.floor(place / count) % cols] = cell;
      const lines = [rows[0].map((_, j) => `x${j}`), ...rows].map((cells, i) =>
        [...(labelled ? [`r${i}`] : []), ...cells].join(delimiter),
      );
      expect(faultOf(() => parseMatrix(lines.join("\n"))).place.line).toBe(row + 2);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 300, endOnFailure: true });
});

test("a long table with quoted line endings reads alike in any pieces", async () => {
  const text = `n,u\n${Array.from({ length: 9000 }, (_, i) => `"row\r\n${i}",${i + 1}\r\n`).join("")}`;
  async function* pieces() {
    for (let at = 0; at < text.length; at += 997) yield text.slice(at, at + 997);
  }
  const { values } = await parseMatrixAsync(pieces());
  expect([values.length, values.every((value, i) => value === i + 1)]).toEqual([9000, true]);
  expect(faultOf(() => parseMatrix(`${text}z,x`)).place.line).toBe(18002);
});

test("maxEntries stops a dense table or array before it is held", async () => {
  async function* endless(start, piece) {
    yield start;
    for (;;) yield piece;
  }
  const array = serializeMatrix([Array(20_000).fill(1)], { format: "npy" }).subarray(0, 100_000);
  for (const stream of [
    endless("", "1,2,3,4,5,6,7,8\n".repeat(1000)),
    endless(gzipSync(array), gzipSync(array)),
  ])
    await expect(parseMatrixAsync(stream, { maxEntries: 10_000 })).rejects.toThrow("maxEntries");
});

describe("writing", () => {
  test("a file has no comment, yet reads back", () => {
    const dense = [
      [1, 1, 5],
      [2, 2, 6],
    ];
    const sparse = CsrMatrix.fromArray([
      [0, 0],
      [3, 0],
    ]);
    expect([dense, [[0, 1]], sparse, CsrMatrix.fromArray([[0, 2]])].map((A) => written(A))).toEqual(
      [
        "1.0,1,5\n2,2,6\n",
        "0.0,1\n",
        "row_1_to_2,col_1_to_2,value\n2,1,3\n",
        "row,col,value\n1,2,2\n",
      ],
    );
    expect([rowsOf(written(dense)), rowsOf(written(sparse))]).toEqual([
      "[[1,1,5],[2,2,6]]",
      "[[0,0],[3,0]]",
    ]);
  });

  test("three decimals between semicolons read back", () => {
    for (const options of [{ layout: "triplets" }, { columnNames: ["u"] }])
      expect(rowsOf(written([[1.234]], { ...options, delimiter: ";" }))).toBe("[[1.234]]");
  });

  test.each([
    ["# 2 x 3 dense\n1,1,5\n2,2,6\n", "[[1,1,5],[2,2,6]]"],
    ["# 3 x 2 dense\n0 1\n5.5 6.5\n7.5 8.5\n", "[[0,1],[5.5,6.5],[7.5,8.5]]"],
    ["# 2 x 3 triplets from 1\n2\t2\t6\n", "[[0,0,0],[0,6,0]]"],
    ["# 1 x 1 triplets from 1 complex\n", "[[0,0]]"],
    ["# 2 x 0 dense\n", "[[],[]]"],
    ["0\n1.5\n2.5\n", "[[0],[1.5],[2.5]]"],
    ["1.234;2\n3.125;4\n", "[[1.234,2],[3.125,4]]"],
    ["2019,2020\n1.5,2.5\n", "[[2019,2020],[1.5,2.5]]"],
  ])("version 1 opens whole: %j", (text, rows) => expect(rowsOf(text)).toBe(rows));

  test("names are kept, and stay text in a spreadsheet", () => {
    const text = written([[1, 2]], { columnNames: ["=1+1", 'a,"b"'], rowLabels: ["@x\n"] });
    expect(text).toBe(`"","'=1+1","a,""b"""\n"'@x\ufffd",1,2\n`);
    expect(parseMatrixFile(text).columnNames).toEqual(["'=1+1", 'a,"b"']);
    expect(() => written([[1]], { rowLabels: [] })).toThrow("rowLabels");
  });
});
