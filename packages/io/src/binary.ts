// Arrays of numbers as binary formats store them.
import type { CsrData, Field, FileSource } from "@krylov/core";
import { canonicalize } from "@krylov/sparse/internal";
import { viewOf } from "./bytes.js";

export type Numbers = Float64Array | Int32Array;

type Getter = (view: DataView, offset: number, little: boolean) => number;

function half(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const size =
    exponent === 31 ? NaN : (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
  return bits >> 15 ? -size : size;
}

const lowWord: Getter = (view, at, little) => view.getUint32(little ? at : at + 4, little);

/** By NumPy's names for the types: a letter for the kind, then the bytes. */
const GETTERS: Record<string, Getter> = {
  b1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) =>
    2 ** 32 * view.getInt32(little ? at + 4 : at, little) + lowWord(view, at, little),
  u8: (view, at, little) =>
    2 ** 32 * view.getUint32(little ? at + 4 : at, little) + lowWord(view, at, little),
  f2: (view, at, little) => half(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

export const isNumberType = (type: string): boolean => Object.keys(GETTERS).includes(type);

/** The most bytes besides the numbers that a buffer may have and still be taken over. */
const MOST_SPARE = 1024;

/** The numbers in some bytes. A large buffer that holds little else is taken over, and any other copied. */
export function decodeNumbers(bytes: Uint8Array, type: string, little: boolean): Numbers {
  const itemBytes = Number(type[1]);
  const count = Math.floor(bytes.length / itemBytes);
  const isNative = little && (type === "i4" || type === "f8");
  const fillsBuffer =
    bytes.length > 100 * MOST_SPARE && bytes.buffer.byteLength - bytes.length < MOST_SPARE;
  if (isNative && fillsBuffer && bytes.byteOffset % itemBytes === 0) {
    const { buffer, byteOffset } = bytes;
    return type === "i4"
      ? new Int32Array(buffer, byteOffset, count)
      : new Float64Array(buffer, byteOffset, count);
  }
  const numbers = type === "i4" ? new Int32Array(count) : new Float64Array(count);
  if (isNative) {
    new Uint8Array(numbers.buffer).set(bytes.subarray(0, itemBytes * count));
    return numbers;
  }
  const [view, get] = [viewOf(bytes), GETTERS[type]];
  for (let k = 0; k < count; k++) numbers[k] = get(view, itemBytes * k, little);
  return numbers;
}

/** Throws unless all numbers are finite. An element of the array `what` has `width` of them. */
export function checkFinite(
  source: FileSource,
  numbers: Numbers,
  what: string,
  width: number = 1,
): void {
  if (numbers instanceof Int32Array) return;
  for (let k = 0; k < numbers.length; k++) {
    if (numbers[k] - numbers[k] === 0) continue;
    const message = `expected a finite number at element ${Math.floor(k / width)} of ${what}, found ${numbers[k]}.`;
    throw source.error(message, undefined, "non-finite");
  }
}

/** Compressed rows as a file has them, counted from 0. The values are interleaved if complex. */
export interface Compressed {
  readonly field: Field;
  readonly pointers: Numbers;
  readonly indices: Numbers;
  readonly values: Numbers;
}

const asIndices = (numbers: Numbers): Int32Array =>
  numbers instanceof Int32Array ? numbers : new Int32Array(numbers);

/** Checks compressed rows, and makes a matrix that takes over their arrays. */
export function fromCompressed(
  source: FileSource,
  rows: number,
  cols: number,
  { field, pointers, indices, values }: Compressed,
): CsrData {
  const count = values.length / (field === "complex" ? 2 : 1);
  if (pointers.length !== rows + 1 || indices.length !== count || pointers[0] !== 0) {
    throw source.error(
      `expected ${rows + 1} pointers from 0 and ${count} indices, found ${pointers.length} and ${indices.length}.`,
    );
  }
  for (let row = 1; row <= rows; row++) {
    const [start, end] = [pointers[row - 1], pointers[row]];
    if (!(end >= start && end <= count && Number.isInteger(end)))
      throw source.error(`expected pointer ${row} to be from ${start} to ${count}, found ${end}.`);
  }
  const used = pointers[rows];
  for (let k = 0; k < used; k++) {
    if (indices[k] >>> 0 === indices[k] && indices[k] < cols) continue;
    const message = `expected the index of entry ${k} to be from 0 to ${cols - 1}, found ${indices[k]}.`;
    throw source.error(message, undefined, "index-out-of-range");
  }
  const kept = used < count ? values.slice(0, (values.length / count) * used) : values;
  return canonicalize({
    rows,
    cols,
    field,
    rowPointers: asIndices(pointers),
    columnIndices: asIndices(used < count ? indices.slice(0, used) : indices),
    values: kept instanceof Float64Array ? kept : new Float64Array(kept),
  });
}
