import type { FileParser, FileSource, KrylovError } from "@krylov/core";
import { Gunzip, Gzip } from "fflate";
import { hasMagic, slices, viewOf } from "../bytes.js";
import { crc32 } from "./crc.js";

/** Small enough that even the densest input unpacks to a few megabytes at a time. */
const SLICE_BYTES = 1 << 14;

export const isGzip = (bytes: Uint8Array): boolean => hasMagic(bytes, "\x1f\x8b");

export function damagedGzip(source: FileSource): KrylovError {
  return source.error("the gzip data are cut off or damaged.");
}

/** Unpacks a stream for `next`. */
export function gunzip<T>(source: FileSource, next: FileParser<T>): FileParser<T> {
  const ready: Uint8Array[] = [];
  let crc = 0;
  let size = 0;
  let tail = new Uint8Array(0);
  const stream = new Gunzip((bytes) => {
    crc = crc32(bytes, crc);
    size += bytes.length;
    ready.push(bytes);
  });
  stream.onmember = () => void (crc = size = 0);

  const feed = (bytes: Uint8Array, isLast: boolean): void => {
    try {
      stream.push(bytes, isLast);
    } catch {
      throw damagedGzip(source);
    }
    for (const piece of ready.splice(0)) next.push(piece);
  };
  return {
    push(bytes) {
      // A copy, because fflate keeps what it cannot use yet.
      for (const slice of slices(bytes, SLICE_BYTES)) feed(new Uint8Array(slice), false);
      tail = Uint8Array.of(...tail, ...bytes.subarray(-8)).slice(-8);
    },
    end() {
      feed(new Uint8Array(0), true);
      const trailer = viewOf(tail);
      if (
        tail.length < 8 ||
        trailer.getUint32(0, true) !== crc ||
        trailer.getUint32(4, true) !== size >>> 0
      ) {
        throw damagedGzip(source);
      }
      return next.end();
    },
  };
}

/** Packs a stream. The same content gives the same bytes. */
export function* gzip(pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const stream = new Gzip({ mtime: 0 }, (bytes) => void ready.push(bytes));
  for (const piece of pieces) {
    stream.push(piece);
    yield* ready.splice(0);
  }
  stream.push(new Uint8Array(0), true);
  yield* ready;
}
