import type { CsrData, FileContents } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { byColumns, denseRow, inField, valueCountFor } from "../layout.js";
import type { FileField } from "../layout.js";
import { chooseSymmetry, isStored } from "../symmetry.js";
import type { FileSymmetry } from "../symmetry.js";
import { formatReal } from "./fortran.js";

export interface HarwellBoeingWriteOptions {
  field?: FileField;
  symmetry: FileSymmetry | "auto";
}

/** Numbers that start on a new line. */
interface Section {
  readonly format: string;
  readonly lineCount: number;
  readonly lines: Iterable<string>;
}

const STRUCTURES = { general: "U", symmetric: "S", hermitian: "H", "skew-symmetric": "Z" };

/** Every field keeps a blank before it, for readers that split on blanks. */
function section(numbers: Int32Array | Float64Array, areIntegers: boolean): Section {
  let largest = 0;
  if (areIntegers) for (const value of numbers) largest = Math.max(largest, String(value).length);
  const width = areIntegers ? largest + 1 : 25;
  const perLine = Math.floor(80 / width);
  const show = areIntegers ? String : formatReal;
  function* lines(): Generator<string> {
    for (let k = 0; k < numbers.length; k += perLine) {
      yield Array.from(numbers.subarray(k, k + perLine), (value) =>
        show(value).padStart(width),
      ).join("");
    }
  }
  const format = `(${perLine}${areIntegers ? `I${width}` : "E25.16E3"})`;
  return { format, lineCount: Math.ceil(numbers.length / perLine), lines: lines() };
}

/** The pointers, row indices and values of the stored entries, by columns and counted from 1. */
function storedColumns(A: CsrData, symmetry: FileSymmetry): [Int32Array, Int32Array, Float64Array] {
  const width = widthOf(A.field);
  const { rowPointers: pointers, columnIndices: indices, values } = byColumns(A);
  let count = 0;
  for (let column = 0, k = 0; column <= A.cols; column++) {
    pointers[column] = count + 1;
    for (; column < A.cols && k < pointers[column + 1]; k++) {
      if (!isStored(symmetry, indices[k], column)) continue;
      for (let c = 0; c < width; c++) values[width * count + c] = values[width * k + c];
      indices[count++] = indices[k] + 1;
    }
  }
  return [pointers, indices.subarray(0, count), values.subarray(0, width * count)];
}

function fullColumns(B: CsrData, { field }: CsrData): Float64Array {
  const length = widthOf(field) * B.rows;
  const columns = byColumns(B);
  const all = new Float64Array(length * B.cols);
  for (let j = 0; j < B.cols; j++) all.set(denseRow(columns, j, field), length * j);
  return all;
}

const fixed = (counts: number[]): string =>
  counts.map((count) => String(count).padStart(14)).join("");

/** Rutherford-Boeing differs in its lower-case type, and has no place for right-hand sides. */
export function* harwellBoeingLines(
  { A: given, B, title = "" }: FileContents,
  { field = given.field, symmetry: wanted }: HarwellBoeingWriteOptions,
  isRutherford: boolean,
): Generator<string> {
  const hasValues = valueCountFor(given, field) > 0;
  const A = field === "complex" ? inField(given, field) : given;
  const found = chooseSymmetry(A, wanted);
  const symmetry = hasValues || found === "general" ? found : "symmetric";
  const [pointers, indices, values] = storedColumns(A, symmetry);
  const sides = isRutherford || !hasValues ? undefined : B;

  const sections = [section(pointers, true), section(indices, true)];
  if (hasValues) sections.push(section(values, field === "integer"));
  if (sides) sections.push(section(fullColumns(sides, A), false));
  const counts = Array.from(
    { length: isRutherford ? 3 : 4 },
    (_, k) => sections[k]?.lineCount ?? 0,
  );
  const type = `${field[0].toUpperCase()}${A.rows === A.cols ? STRUCTURES[symmetry] : "R"}A`;

  yield `${(title || "matrix")
    .replace(/[^ -~]/gu, "?")
    .slice(0, 72)
    .padEnd(72)}${"0".padEnd(8)}`;
  yield fixed([counts.reduce((sum, count) => sum + count), ...counts]);
  yield (
    (isRutherford ? type.toLowerCase() : type).padEnd(14) +
    fixed([A.rows, A.cols, indices.length, 0])
  );
  yield sections.map(({ format }, k) => format.padEnd(k < 2 ? 16 : 20)).join("");
  if (sides && counts[3] > 0) yield "F".padEnd(14) + fixed([sides.cols, 0]);
  for (const { lines } of sections) yield* lines;
}
