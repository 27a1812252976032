import { Inflate, inflateSync } from "fflate";
import { slices } from "../bytes.js";
import { nativeZlib } from "./native.js";

/** Deflate cannot shrink anything by more than this factor. */
const GREATEST_RATIO = 1032;
/** Small enough that even the densest input unpacks to a few megabytes at a time. */
export const SLICE_BYTES = 1 << 14;
const START_BYTES = 1 << 12;

/** Unpacks deflated bytes piece by piece. */
export function* inflatePieces(packed: Uint8Array, damaged: () => Error): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const stream = new Inflate((bytes) => void ready.push(bytes));
  let left = packed.length;
  for (const slice of slices(packed, SLICE_BYTES)) {
    try {
      stream.push(slice, (left -= slice.length) === 0);
    } catch {
      throw damaged();
    }
    yield* ready.splice(0);
  }
}

/** The first kilobytes of deflated bytes, which hold a header. */
export function inflateStart(packed: Uint8Array, damaged: () => Error): Uint8Array {
  let start: Uint8Array = new Uint8Array(0);
  try {
    new Inflate((bytes) => void (start = bytes)).push(
      packed.subarray(0, START_BYTES),
      packed.length <= START_BYTES,
    );
  } catch {
    throw damaged();
  }
  return start;
}

/** Unpacks deflated bytes that must come to `size`. */
export function inflateWhole(packed: Uint8Array, size: number, damaged: () => Error): Uint8Array {
  if (size > GREATEST_RATIO * packed.length) throw damaged();
  let bytes: Uint8Array;
  try {
    bytes =
      nativeZlib()?.inflateRawSync(packed, { chunkSize: size + 64, maxOutputLength: size + 1 }) ??
      inflateSync(packed, { out: new Uint8Array(size + 1) });
  } catch (error) {
    throw error instanceof RangeError && /allocat/i.test(error.message) ? error : damaged();
  }
  if (bytes.length !== size) throw damaged();
  return new Uint8Array(bytes.buffer, bytes.byteOffset, size);
}
