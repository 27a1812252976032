import type { Field, FileSource } from "@krylov/core";
import { checkFinite, decodeNumbers, isNumberType } from "../binary.js";
import type { Numbers } from "../binary.js";
import { hasMagic, viewOf } from "../bytes.js";
import { quote } from "../source.js";
import { decodeText } from "../text/encoding.js";

export const NPY_MAGIC = "\x93NUMPY";

/** An array in NumPy's format. */
export interface NumpyArray {
  readonly shape: readonly number[];
  readonly size: number;
  readonly byColumns: boolean;
  readonly field: Field;
  /** Part `c` (0 real, 1 imaginary) of element k. */
  at(k: number, c?: number): number;
  /** All the elements in the order stored, interleaved if complex. It may be a view of the file's bytes. */
  readonly numbers: Numbers;
}

function split(
  source: FileSource,
  bytes: Uint8Array,
  what: string,
): [header: string, data: Uint8Array] {
  if (bytes.length >= 12 && hasMagic(bytes, NPY_MAGIC)) {
    const view = viewOf(bytes);
    const [start, length] =
      bytes[6] === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
    const end = start + length;
    if (end <= bytes.length && length < 1 << 16)
      return [decodeText(bytes.subarray(start, end)), bytes.subarray(end)];
  }
  throw source.error(`expected a whole NumPy header for ${what}.`);
}

/** The content of an array that is one ASCII string, in bytes or in UTF-32. */
export function parseString(source: FileSource, bytes: Uint8Array, what: string): string {
  return decodeText(split(source, bytes, what)[1].subarray(0, 64)).replace(/\0/g, "");
}

/** The header of an array, for which the start of its bytes is enough. */
export function parseHeader(
  source: FileSource,
  bytes: Uint8Array,
  what: string,
): {
  shape: number[];
  size: number;
  byColumns: boolean;
  field: Field;
  type: string;
  little: boolean;
  data: Uint8Array;
} {
  const [header, data] = split(source, bytes, what);
  const type = /descr['"]\s*:\s*['"]([<>|=]?)(\w+)['"]/.exec(header);
  const order = /fortran_order['"]\s*:\s*(True|False)/.exec(header);
  const sizes = /shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(header);
  if (!type || !order || !sizes) {
    throw source.error(
      `expected a plain array of numbers for ${what}, found the header ${quote(header)}.`,
    );
  }
  const field = type[2][0] === "c" ? "complex" : "real";
  const itemBytes = Number(type[2].slice(1));
  const part = field === "complex" ? `f${itemBytes / 2}` : type[2];
  if (!isNumberType(part)) {
    const hint = type[2] === "O" ? " Save a sparse matrix with scipy.sparse.save_npz." : "";
    const message = `expected numbers of up to 64 bits for ${what}, found the type ${quote(type[2])}.${hint}`;
    throw source.error(message, undefined, "unsupported");
  }
  const shape = (sizes[1].match(/\d+/g) ?? []).map(Number);
  const size = shape.reduce((product, length) => product * length, 1);
  return {
    shape,
    size,
    byColumns: order[1] === "True",
    field,
    type: part,
    little: type[1] !== ">",
    data,
  };
}

/** Reads a numeric array, and checks that its elements are all there and finite. */
export function parseArray(source: FileSource, bytes: Uint8Array, what: string): NumpyArray {
  const { shape, size, byColumns, field, type, little, data } = parseHeader(source, bytes, what);
  const width = field === "complex" ? 2 : 1;
  const expected = width * size * Number(type[1]);
  if (expected !== data.length)
    throw source.error(`expected ${expected} bytes of data for ${what}, found ${data.length}.`);
  const numbers = decodeNumbers(data, type, little);
  checkFinite(source, numbers, what, width);
  const at = (k: number, c = 0): number => (c < width ? numbers[width * k + c] : 0);
  return { shape, size, byColumns, field, at, numbers };
}

/** The header of an array in row order. The data then start at a multiple of 64 bytes. */
export function arrayHeader(type: string, shape: readonly number[]): Uint8Array {
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const text = `{'descr': '${type}', 'fortran_order': False, 'shape': (${sizes}), }`;
  const length = 64 * Math.ceil((text.length + 11) / 64) - 10;
  const header = `${NPY_MAGIC}\x01\x00${String.fromCharCode(length, 0)}${text.padEnd(length - 1)}\n`;
  return Uint8Array.from(header, (letter) => letter.charCodeAt(0));
}

export const typeOfField = (field: Field): string => (field === "complex" ? "<c16" : "<f8");

export function bytesOf(array: Float64Array | Int32Array): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}
