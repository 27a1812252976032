import type { CsrData } from "@krylov/core";
import { checkFinite, fromCompressed } from "../binary.js";
import type { Numbers } from "../binary.js";
import { fromFull } from "../dense-rows.js";
import { byColumns } from "../layout.js";
import { quote } from "../source.js";
import { decodeText } from "../text/encoding.js";
import type { Elements } from "./elements.js";

export const STRUCT = 2;
export const CHARACTERS = 4;
const SPARSE = 5;
/** The classes of full numeric arrays run from double to uint64. */
const LAST_NUMERIC = 15;
const COMPLEX_FLAG = 0x800;
const LOGICAL_FLAG = 0x200;

/** What the first three elements of an array say. */
export interface ArrayHead {
  readonly name: string;
  readonly kind: number;
  readonly flags: number;
  readonly sizes: readonly number[];
  /** The entries that it has room for. */
  readonly entries: number;
}

/** The head of an array, or nothing for an object of a class, which has another layout. */
export function readHead(parts: Elements): ArrayHead | undefined {
  if (parts.isDone) return undefined;
  const [flags, room] = parts.numbers();
  const kind = flags & 0xff;
  if (kind > LAST_NUMERIC) return undefined;
  const sizes = Array.from(parts.numbers().subarray(0, 32));
  if (sizes.length < 2 || !sizes.every((size) => Number.isInteger(size) && size >= 0))
    throw parts.damaged();
  const name = decodeText(parts.next().data.subarray(0, 256));
  return { name, kind, flags, sizes, entries: kind === SPARSE ? (room ?? 0) : sizes[0] * sizes[1] };
}

export const isMatrix = ({ kind, sizes }: ArrayHead): boolean =>
  kind >= SPARSE && sizes.length === 2;

/** The first `count` values, with the imaginary parts that follow the real ones interleaved. */
function readValues(
  parts: Elements,
  { flags, kind }: ArrayHead,
  count: number,
  name: string,
): Numbers {
  const element = parts.next();
  // MATLAB tags the bytes of a sparse logical array as doubles.
  const isBytes = kind === SPARSE && flags & LOGICAL_FLAG && element.size < 8 * count;
  const re = parts.numbers(isBytes ? { ...element, type: 2 } : element);
  const im = flags & COMPLEX_FLAG ? parts.numbers() : undefined;
  if (re.length < count || (im && im.length < count) || (kind !== SPARSE && re.length > count))
    throw parts.damaged();
  const values = im
    ? Float64Array.from({ length: 2 * count }, (_, k) => (k % 2 ? im : re)[k >> 1])
    : re.length > count
      ? re.slice(0, count)
      : re;
  checkFinite(parts.source, values, quote(name), im ? 2 : 1);
  return values;
}

/** The entries of a full or sparse matrix whose head has been read. */
export function readMatrix(parts: Elements, head: ArrayHead, name: string): CsrData {
  const [rows, cols] = head.sizes;
  const field = head.flags & COMPLEX_FLAG ? "complex" : "real";
  if (head.kind !== SPARSE)
    return fromFull(rows, cols, field, readValues(parts, head, rows * cols, name), true);
  const [stored, pointers] = [parts.numbers(), parts.numbers()];
  const count = pointers[cols];
  if (!Number.isInteger(count) || count < 0 || count > stored.length) throw parts.damaged();
  const values = readValues(parts, head, count, name);
  const indices = stored.subarray(0, count);
  return byColumns(fromCompressed(parts.source, cols, rows, { field, pointers, indices, values }));
}

/** The names of a struct's fields. An array for each of them follows. */
export function readFieldNames(parts: Elements): string[] {
  const [length] = parts.numbers();
  const { data } = parts.next();
  if (data.length > 0 && !(length >= 1 && Number.isInteger(length))) throw parts.damaged();
  return Array.from(
    { length: Math.floor(data.length / length) || 0 },
    (_, k) => decodeText(data.subarray(k * length, (k + 1) * length)).split("\0", 1)[0],
  );
}

/** The text of a row of characters. */
export function readCharacters(parts: Elements): string {
  const element = parts.next();
  if (element.type === 16) return decodeText(element.data.subarray(0, 1000));
  return String.fromCharCode(...parts.numbers(element).subarray(0, 1000));
}
