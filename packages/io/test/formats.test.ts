// MATLAB, Octave, PETSc, libsvm, JSON and archives.
import { gzipSync } from "node:zlib";
import { parseMatrix, parseMatrixFile, parseVector, serializeMatrix } from "@krylov/io";
import { CsrMatrix } from "@krylov/sparse";
import { zipSync } from "fflate";
import { describe, expect, test, vi } from "vitest";
import { matArray, matFile, OCTAVE, petscFile, tar } from "./samples.js";
import { faultOf } from "./support.js";

const ROWS = [
  [4, 0],
  [1, 3],
  [0, 2],
];
const FULL = { rows: 3, cols: 2, re: [4, 1, 0, 0, 3, 2] };
const SPARSE = {
  rows: 3,
  cols: 2,
  indices: [0, 1, 1, 2, 0],
  pointers: [0, 2, 4],
  re: [4, 1, 3, 2, 0],
};
const SIDE = { rows: 1, cols: 3, re: [7, 8, 9] };
const mtx = serializeMatrix(ROWS);
const zip = (files) =>
  zipSync(
    Object.fromEntries(Object.entries(files).map(([path, data]) => [path, Buffer.from(data)])),
  );
const read = (data, options) => {
  const { A, b } = parseMatrixFile(data, options);
  return b ? [A.toArray(), [...b]] : A.toArray();
};

test.each([
  [
    "a full MATLAB array beside a scalar",
    matFile([matArray("K", FULL), matArray("n", { rows: 1, cols: 1, re: [3] })]),
  ],
  [
    "a packed sparse one with spare room",
    matFile([matArray("K", SPARSE), matArray("s", "text")], true),
  ],
  ["a dense PETSc matrix", petscFile([1211216, 3, 2, -1], ROWS.flat())],
  ["JSON rows", JSON.stringify(ROWS, null, 2)],
  ["JSON rows under names", JSON.stringify([["u", "v"], ...ROWS])],
  ["JSON records", '[{"n":"a","u":4,"v":false},{"v":3,"u":true,"n":"b"},{"n":"c","u":0,"v":2}]'],
  ["JSON Lines", '{"u":4,"v":0}\n{"u":1,"v":3}\n{"u":0,"v":2}\n'],
  ["JSON columns", '{"u":[4,1,0],"v":[0,3,2]}'],
  ["pandas' JSON", '{"u":{"0":4,"1":1,"2":0},"v":{"0":0,"1":3,"2":2}}'],
  ["pandas' split JSON", JSON.stringify({ columns: ["u", "v"], index: [0, 1, 2], data: ROWS })],
  ["a matrix as JSON", JSON.stringify(CsrMatrix.fromArray(ROWS))],
  [
    "a zip of a table and notes",
    zip({
      "notes.txt": "Made by us\nin May",
      "d/t.csv": "u,v\n4,0\n1,3\n0,2",
      "__MACOSX/d/._t.csv": "\0",
    }),
  ],
  [
    "a tar of a matrix and its names",
    tar({
      "c/cells.tsv.gz": gzipSync("AC-1\nGT-1\n"),
      "c/sizes.txt": "1\n2\n",
      "c/m.mtx.gz": gzipSync(mtx),
    }),
  ],
  ["gzip with padding", Buffer.concat([gzipSync(mtx), Buffer.alloc(700)])],
])("%s", (_, data) => expect(read(data)).toEqual(ROWS));

test.each([
  [
    "the collection's struct",
    matFile([matArray("Problem", { title: "T", A: SPARSE, b: SIDE, aux: { A: FULL } })], true),
  ],
  [
    "PETSc",
    petscFile([1211216, 3, 2, 4, 1, 2, 1, 0, 0, 1, 1], [4, 1, 3, 2], [1211214, 3], [7, 8, 9]),
  ],
  ["libsvm", "7 1:4 # first\n8 qid:1 1:1 2:3\n9 2:2\n"],
  ["libsvm from 0", "# scikit-learn\n7 0:4\n8 0:1 1:3\n9 1:2\n"],
  ["JSON", JSON.stringify({ A: ROWS, b: [7, 8, 9] })],
  ["a zip", zip({ "b.csv": "7\n8\n9\n", "A.mtx": mtx })],
])("%s has a right-hand side", (_, data) => expect(read(data)).toEqual([ROWS, [7, 8, 9]]));

describe("variable", () => {
  test("chooses among MATLAB's arrays", () => {
    const file = matFile(
      [
        matArray("K", FULL),
        matArray("s", { M: { ...SPARSE, im: [1, 0, 0, 0, 0] } }),
        matArray("f", SIDE),
      ],
      true,
    );
    expect(() => read(file)).toThrow('"variable" to one of "K", "s.M", "f"');
    expect(() => read(file, { variable: "L" })).toThrow('"L"');
    expect(read(file, { variable: "M" })[0]).toEqual([4, 1, 0, 0]);
    expect([...parseVector(file)]).toEqual([7, 8, 9]);
  });

  test("chooses among Octave's, whose sizes and types count", () => {
    expect(JSON.stringify([undefined, "D"].map((variable) => read(OCTAVE, { variable })))).toBe(
      "[[[[4,0,0],[1,0,0],[0,0,0]],[7,8,9]],[[1,2,0,0],[0,0,3,-4]]]",
    );
    expect(JSON.stringify(read(OCTAVE, { variable: "P" })[0])).toBe("[[0,0,1],[1,0,0],[0,1,0]]");
  });

  test("chooses among an archive's files, and a faulty table does not give way to another", () => {
    const archive = zip({ "data.csv": "1,2\n3,\n5,6\n", "meta.csv": "u\n1\n" });
    expect(() => read(archive)).toThrow('"variable"');
    expect(read(archive, { variable: "meta.csv" })).toEqual([[1]]);
    expect(() => read(archive, { variable: "data" })).toThrow("data.csv, line 2");
  });
});

test.each([
  ["MATLAB 7.3 MAT-file, Platform: GLNXA64", "-v7"],
  ["Loads\nslnrd CASE1 r 2 1 2\n(2E10.2)\n 1.5 2.5\n", "Rutherford-Boeing supplementary"],
  ["# name: f\n# type: function handle\n@sin\n", "Octave"],
  [petscFile([1211214, 2], [1, 0, 2, 0]), "PETSc"],
  ["1,2 1:4\n", "libsvm"],
  ["[[1,2],[3]]", "row 2"],
  ["[[1,2],[3,4]", "JSON"],
  ['[{"u":1},{"u":null}]', 'row 2: in column "u"'],
  [zip({ "[Content_Types].xml": "<Types/>" }), "Excel"],
])("refusal %#", (data, words) =>
  expect(faultOf(() => parseMatrix(data)).message).toContain(words),
);

test("every checksum counts", () => {
  const member = gzipSync("1,2\n", { level: 0 });
  member[member.indexOf("1,2")]++;
  const archive = Buffer.from(zipSync({ "t.csv": Buffer.from("1,2\n") }, { level: 0 }));
  archive[archive.indexOf("1,2")]++;
  const packed = matFile([matArray("K", FULL)], true);
  packed[packed.length - 1]++;
  for (const data of [Buffer.concat([member, gzipSync("3,4\n")]), archive, packed])
    expect(() => parseMatrix(data)).toThrow("damaged");
});

test("a host without Node's zlib or a TextDecoder reads the same", () => {
  const files = [
    serializeMatrix(ROWS, { format: "npz" }),
    matFile([matArray("K", FULL)], true),
    gzipSync(mtx),
  ];
  const builtins = vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  vi.stubGlobal("TextDecoder", undefined);
  try {
    for (const data of files) expect(read(data)).toEqual(ROWS);
    for (const encoding of ["utf8", "latin1", "utf16le"])
      expect(parseMatrixFile(Buffer.from("Höhe,5%x\n1,2\n", encoding)).columnNames).toEqual([
        "Höhe",
        "5%x",
      ]);
  } finally {
    vi.unstubAllGlobals();
    builtins.mockRestore();
  }
});

test.each([
  ["3I5 3I5 (3F6.1)", "    1    2    4", "   1.5   2.5   3.5", 2.5],
  ["(1X,3I1) (3I5) (3(F5.1,1X))", " 124", "  1.5   2.5   3.5", 2.5],
  ["(3I5) (3I5) (3F6.1)", "    1    2    4", "   1.5         3.5", 0],
])("the Fortran formats %s", (formats, pointers, values, middle) => {
  const text = `T\n3 1 1 1 0\nRUA 2 2 3 0\n${formats}\n${pointers}\n    1    1    2\n${values}\n`;
  expect(read(text)).toEqual([
    [1.5, middle],
    [0, 3.5],
  ]);
});
