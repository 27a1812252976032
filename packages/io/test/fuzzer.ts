import { gzipSync } from "node:zlib";
import { createRandom, KrylovError } from "@krylov/core";
import { parseMatrixFile, serializeMatrix } from "@krylov/io";
import { CsrMatrix } from "@krylov/sparse";
import { unzipSync, zipSync } from "fflate";
import { matFile, matArray, OCTAVE, petscFile, tar, TINY_RSA } from "./samples.js";

const WORDS = [
  "0",
  "-1",
  "1e999",
  "NaN",
  "99999",
  "2147483647",
  "4294967296",
  "1e15",
  "0.5",
  "\n",
  "\r",
  " ",
  ",",
  ";",
  '"',
  "%",
  "#",
  "(",
  ")",
  "\0",
  "\xff\xff\xff\xff",
  "symmetric",
  "array",
  "complex",
  "pattern",
  "vector",
  "RSA",
  "CZA",
  "M",
  "1P",
  "True",
  "bsr",
  "dia",
  "coo",
  "<i8",
  "|b1",
  "NA",
  "\t",
  ":",
  "[",
  "{",
  "null",
  "Total",
  "1,234",
];

const OPTIONS = [
  { header: true },
  { header: false },
  { layout: "dense" },
  { layout: "triplets" },
  { layout: "edges" },
  { symmetric: true },
  { labels: true },
  { columns: [2, 1] },
  { drop: "1" },
  { decimal: "," },
  { skip: 1, footer: 1 },
  { variable: "x" },
  ...["csv", "json", "matlab", "octave", "petsc", "libsvm", "npz"].map((format) => ({ format })),
];

function seeds() {
  const real = CsrMatrix.fromArray([
    [4, -1, 0],
    [-1, 4.5, 1e-30],
    [0, 1e-30, 2],
  ]);
  const complex = CsrMatrix.fromTriplets(2, 3, [0, 1], [2, 0], [1, -2, 0.5, 3], "complex");
  const options = [
    {},
    { symmetry: "general" },
    { layout: "dense" },
    { field: "pattern" },
    { format: "harwellBoeing" },
    { format: "rutherfordBoeing", symmetry: "auto" },
    { format: "csv" },
    { format: "csv", layout: "dense" },
    { format: "npy" },
    { format: "npz" },
    { format: "npz", sparseFormat: "coo" },
  ];
  return [
    ...[real, complex].flatMap((A) => options.map((option) => serializeMatrix(A, option))),
    serializeMatrix(real, { format: "harwellBoeing", b: [1, 2, 3] }),
    TINY_RSA,
    'Title\n;"a";"b"\nx;1,5;2\n\ny;3;1.234,5\n',
    '"a" "b"\n"1" 1.5 TRUE\n"2" $3 5%\n',
    'name,a,b\n"x\ny",1,2\n% fat,3,4\nTotal,4,7\n\nSource: us\n',
    "# Nodes: 3 Edges: 2\n0\t1\n1\t2\n",
    "source,target,weight\na,b,2\nb,c,1\n",
    "0 1 {'weight': 2.5}\n1 2 {}\n",
    "1 1:4 3:2\n-1 qid:2 2:3\n",
    "[[4,0],[1,3]]",
    '[{"a":1,"b":2},{"a":3,"b":4}]',
    '{"a":{"0":1,"1":2},"b":{"0":3,"1":4}}',
    '{"A":[[1,2],[3,4]],"b":[1,2]}',
    '{"columns":["a"],"index":["x","y"],"data":[[1],[2]]}',
    '{"rows":1,"cols":2,"rowPointers":[0,1],"columnIndices":[1],"values":[2]}',
    OCTAVE,
    petscFile([1211216, 2, 2, 2, 1, 1, 0, 1], [4, 3]),
    ...[false, true].map((packed) =>
      matFile(
        [
          matArray("Problem", {
            title: "T",
            A: { rows: 2, cols: 2, indices: [0, 1], pointers: [0, 1, 2], re: [4, 3], im: [1, 0] },
          }),
          matArray("x", { rows: 2, cols: 1, re: [1, 2] }),
        ],
        packed,
      ),
    ),
    "row,col,value\n0,0,1\n1,2,3\n",
    "1 1 2\n1 2 3\n2 1 4\n2 2 5\n",
  ].map((seed) => Buffer.from(seed));
}

function isValid({ rows, cols, field, rowPointers, columnIndices, values }) {
  const count = columnIndices.length;
  if (rowPointers.length !== rows + 1 || rowPointers[0] !== 0 || rowPointers[rows] !== count)
    return false;
  for (let row = 0; row < rows; row++) {
    if (rowPointers[row] > rowPointers[row + 1]) return false;
    for (let k = rowPointers[row], last = -1; k < rowPointers[row + 1]; last = columnIndices[k++]) {
      if (columnIndices[k] <= last || columnIndices[k] >= cols) return false;
    }
  }
  return values.length === (field === "complex" ? 2 : 1) * count && values.every(Number.isFinite);
}

/** Parses mutated files, and reports each that gave neither a valid matrix nor a `KrylovError`. */
export function fuzz(count, seed) {
  const random = createRandom(seed);
  const below = (limit) => Math.floor(random.uniform() * limit);
  const choose = (list) => list[below(list.length)];
  const files = seeds();

  function mutate(bytes) {
    const at = below(bytes.length + 1);
    const other = choose(files);
    const from = below(other.length);
    const word = Buffer.from(choose(WORDS), "latin1");
    const [inserted, removed] = choose([
      [Buffer.of(below(256)), 1],
      [Buffer.of(48 + below(10)), 1],
      [Buffer.of(48 + below(10)), 0],
      [word, word.length],
      [word, below(3)],
      [Buffer.of(), 1 + below(8)],
      [Buffer.of(), below(2) ? 1 : bytes.length],
      [other.subarray(from, from + below(40)), 0],
    ]);
    return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
  }

  /** Packing after a mutation gets it past the checksums. */
  const repack = (archive) => {
    const members = unzipSync(archive);
    const name = choose(Object.keys(members));
    return zipSync({ ...members, [name]: mutate(members[name]) }, { level: 0 });
  };
  const wrappers = [
    (bytes) => gzipSync(bytes),
    (bytes) => Buffer.from(zipSync({ "a.csv": bytes, "notes.txt": choose(files) })),
    (bytes) => tar({ "a/a.mtx": bytes, "a/a_b.mtx": choose(files) }),
    (bytes) => Buffer.from(`\ufeff${bytes.toString("latin1")}`, "utf16le"),
  ];

  const report = { matrices: 0, refusals: 0, failures: [], slowestMs: 0 };
  for (let run = 0; run < count; run++) {
    let input = choose(files);
    if (input[0] === 0x50 && below(3) > 0) input = Buffer.from(repack(input));
    else for (let k = below(3); k >= 0; k--) input = mutate(input);
    if (below(6) === 0) input = choose(wrappers)(input);
    if (below(8) === 0) input = mutate(input);
    const began = performance.now();
    try {
      const { A, B } = parseMatrixFile(input, below(4) === 0 ? choose(OPTIONS) : undefined);
      if (!isValid(A) || (B && !isValid(B))) throw new Error("The matrix is not valid.");
      report.matrices++;
    } catch (error) {
      if (error instanceof KrylovError && error.code !== "out-of-memory") report.refusals++;
      else report.failures.push({ run, error: error.stack, input: input.toString("base64") });
    }
    report.slowestMs = Math.max(report.slowestMs, performance.now() - began);
  }
  return report;
}
