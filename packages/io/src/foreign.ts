import type { FileStart } from "@krylov/core";
import { hasMagic } from "./bytes.js";

const MAGIC = [
  ["\x89HDF", "an HDF5 file. Export it as Matrix Market or .npz"],
  ["BZh", "packed with bzip2. Unpack it first"],
  ["\xfd7zXZ", "packed with xz. Unpack it first"],
  ["\x28\xb5\x2f\xfd", "packed with zstd. Unpack it first"],
  ["7z\xbc\xaf", "a 7-Zip archive. Unpack it first"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook. Save it as CSV"],
  ["PAR1\x15", "a Parquet file. Save it as CSV"],
  ["Octave-1-", "in Octave's binary format. Save it with -v7 or -text"],
  ["RDX3\n", "an R workspace. Save the table with write.csv, or the matrix with writeMM"],
  ["X\n\0\0\0", "an R data file. Save the table with write.csv, or the matrix with writeMM"],
  ["version https://git-lfs", "a Git LFS pointer. Fetch the file that it stands for"],
];

const PATTERNS: readonly [RegExp, string][] = [
  [/^\s*<(?:!doctype|html)/i, "a web page. The download may have failed"],
  [
    // The second line is a type such as rhsrd: the kind of data, its position and its organization.
    /^(?:[^\r\n]*(?:\r\n?|\n)\s*)?[ \t]*(?:rhs|sln|est|ord|evl|svl|evc|svc|sbv|sbm|sbp|ipt|icv|lvl|geo|avl)[lrs ]?[dse ]?(?![a-z,;])[^\r\n]*\d[ \t]*[\r\n]\s*\([^\r\n]*[IEDFG]\d/i,
    "a Rutherford-Boeing supplementary file, which holds no matrix. Save its vectors as Matrix Market or CSV",
  ],
  [/^\s*(?:% *)?(?:Mat|Vec) Object:/, "PETSc's text view. Save the object with a binary viewer"],
  [/^@relation\s/im, "a Weka ARFF file. Save it as CSV"],
];

/** What a file is, and what to do about it, if it is of a well-known kind that is not read. */
export function describeForeign({ bytes, text }: FileStart): string | undefined {
  const start = text.slice(0, 1000);
  return (MAGIC.find(([magic]) => hasMagic(bytes, magic)) ??
    PATTERNS.find(([pattern]) => pattern.test(start)))?.[1];
}
