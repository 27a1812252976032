import type { Field, FileSource } from "@krylov/core";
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
}

type Getter = (view: DataView, offset: number, little: boolean) => number;

function half(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const size =
    exponent === 31 ? NaN : (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
  return bits >> 15 ? -size : size;
}

const GETTERS: Record<string, Getter | undefined> = {
  b1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: (view, at, little) => half(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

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
  return decodeText(split(source, bytes, what)[1].subarray(0, 64)).replaceAll("\0", "");
}

/** Reads the header of a numeric array, and checks that its elements are all there. */
export function parseArray(source: FileSource, bytes: Uint8Array, what: string): NumpyArray {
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
  const get =
    itemBytes > 0 ? GETTERS[field === "complex" ? `f${itemBytes / 2}` : type[2]] : undefined;
  if (!get) {
    const hint = type[2] === "O" ? " Save a sparse matrix with scipy.sparse.save_npz." : "";
    const message = `expected numbers of up to 64 bits for ${what}, found the type ${quote(type[2])}.${hint}`;
    throw source.error(message, undefined, "unsupported");
  }
  const shape = (sizes[1].match(/\d+/g) ?? []).map(Number);
  const size = shape.reduce((product, length) => product * length, 1);
  if (size * itemBytes !== data.length) {
    throw source.error(
      `expected ${size * itemBytes} bytes of data for ${what}, found ${data.length}.`,
    );
  }

  const view = viewOf(data);
  const little = type[1] !== ">";
  const at = (k: number, c = 0): number => {
    if (c === 1 && field === "real") return 0;
    const value = get(view, itemBytes * (k + c / 2), little);
    if (Number.isFinite(value)) return value;
    throw source.error(
      `expected a finite number at element ${k} of ${what}, found ${value}.`,
      undefined,
      "non-finite",
    );
  };
  return { shape, size, byColumns: order[1] === "True", field, at };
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
