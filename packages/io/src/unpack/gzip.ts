import type { FileParser, FileSource, KrylovError } from "@krylov/core";
import { Gunzip, Gzip } from "fflate";
import { hasMagic, slices, viewOf } from "../bytes.js";
import { crc32 } from "./crc.js";
import { SLICE_BYTES } from "./inflate.js";

/** The last input that is kept, to find a member's checksum in once the next header has been read. */
const RECENT_BYTES = 1 << 17;
const TRAILER_BYTES = 8;

export const isGzip = (bytes: Uint8Array): boolean => hasMagic(bytes, "\x1f\x8b");

export function damagedGzip(source: FileSource): KrylovError {
  return source.error("the gzip data are cut off or damaged.");
}

/** Unpacks a stream for `next`. The checksum of every member is tested, and zeros may follow the last. */
export function gunzip<T>(source: FileSource, next: FileParser<T>): FileParser<T> {
  const ready: Uint8Array[] = [];
  const recent: Uint8Array[] = [];
  let [crc, size, fed, kept] = [0, 0, 0, 0];
  /** Zeros at the end of the input are held back, since they may be padding. */
  let zeros = 0;

  /** Whether the member's trailer ends at this place of the input. */
  function endsAt(place: number): boolean {
    const trailer = new Uint8Array(TRAILER_BYTES);
    let end = fed;
    for (let k = recent.length - 1; k >= 0; end -= recent[k--].length) {
      for (let c = 0; c < TRAILER_BYTES; c++)
        trailer[c] |= recent[k][recent[k].length - end + place - TRAILER_BYTES + c] ?? 0;
    }
    const view = viewOf(trailer);
    return view.getUint32(0, true) === crc && view.getUint32(4, true) === size >>> 0;
  }

  const stream = new Gunzip((bytes) => {
    crc = crc32(bytes, crc);
    size += bytes.length;
    ready.push(bytes);
  });
  stream.onmember = (place) => {
    if (!endsAt(place)) throw damagedGzip(source);
    crc = size = 0;
  };

  function feed(bytes: Uint8Array): void {
    fed += bytes.length;
    recent.push(bytes);
    kept += bytes.length;
    while (kept - recent[0].length > RECENT_BYTES) kept -= recent.splice(0, 1)[0].length;
    try {
      stream.push(bytes);
    } catch {
      throw damagedGzip(source);
    }
    for (const piece of ready.splice(0)) next.push(piece);
  }
  return {
    push(bytes) {
      let end = bytes.length;
      while (end > 0 && bytes[end - 1] === 0) end--;
      for (; end > 0 && zeros > 0; zeros -= Math.min(zeros, SLICE_BYTES))
        feed(new Uint8Array(Math.min(zeros, SLICE_BYTES)));
      // A copy, because fflate keeps what it cannot use yet.
      for (const slice of slices(bytes.subarray(0, end), SLICE_BYTES)) feed(new Uint8Array(slice));
      zeros += bytes.length - end;
    },
    end() {
      // The trailer and the byte before it may be zeros themselves.
      for (let extra = 0; !endsAt(fed); extra++) {
        if (extra >= Math.min(zeros, TRAILER_BYTES + 1)) throw damagedGzip(source);
        feed(new Uint8Array(1));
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
