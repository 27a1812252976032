import { KrylovError } from "@krylov/core";
import type { FileSource } from "@krylov/core";
import { Zip, ZipDeflate } from "fflate";
import { hasMagic, slices, viewOf } from "../bytes.js";
import { quote } from "../source.js";
import { decodeText } from "../text/encoding.js";
import { crc32 } from "./crc.js";
import { inflatePieces, inflateStart, inflateWhole } from "./inflate.js";

const END_RECORD = 0x06054b50;
const LONG_END_LOCATOR = 0x07064b50;
const DIRECTORY_RECORD = 0x02014b50;
/** A field with this value is given in 64 bits elsewhere. */
const OVERFLOW = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
const MOST_MEMBERS = 1000;
const PIECE_BYTES = 1 << 20;

export const isZip = (bytes: Uint8Array): boolean => hasMagic(bytes, "PK\x03\x04");

/** A file in a zip archive, which is unpacked and checked only when it is asked for. */
export interface ZipMember {
  readonly name: string;
  /** Its first kilobytes, unchecked. */
  start(): Uint8Array;
  whole(): Uint8Array;
  pieces(): Iterable<Uint8Array>;
}

/**
 * The files of a zip archive, from its directory. That is read here because fflate tells neither the
 * checksums nor where the packed bytes lie.
 */
export function listZip(source: FileSource, archive: Uint8Array): ZipMember[] {
  const damaged = (): KrylovError => source.error("the zip archive is cut off or damaged.");
  const view = viewOf(archive);
  const read = (at: number, size: 2 | 4 | 8): number => {
    if (at < 0 || at + size > archive.length) throw damaged();
    if (size === 8) return read(at, 4) + 2 ** 32 * read(at + 4, 4);
    return size === 2 ? view.getUint16(at, true) : view.getUint32(at, true);
  };
  let total = 0;

  function memberAt(at: number): ZipMember {
    const extras = at + 46 + read(at + 28, 2);
    const name = decodeText(archive.subarray(at + 46, extras));
    let long = extras;
    while (long < extras + read(at + 30, 2) && read(long, 2) !== 1) long += 4 + read(long + 2, 2);
    const [size, packedSize, local] = [24, 20, 42].map((field) =>
      read(at + field, 4) === OVERFLOW ? read((long += 8) - 4, 8) : read(at + field, 4),
    );
    const [method, crc] = [read(at + 10, 2), read(at + 16, 4)];
    const packed = (): Uint8Array => {
      if (read(at + 8, 2) & 1 || (method !== STORED && method !== DEFLATED)) {
        const message = `${quote(name)} is encrypted, or packed by another method than deflate. Unpack it first.`;
        throw source.error(message, undefined, "unsupported");
      }
      const start = local + 30 + read(local + 26, 2) + read(local + 28, 2);
      if (start + packedSize > archive.length) throw damaged();
      return archive.subarray(start, start + packedSize);
    };
    return {
      name,
      start: () => (method === STORED ? packed() : inflateStart(packed(), damaged)),
      whole() {
        source.checkBytes((total += size));
        const bytes = method === STORED ? packed() : inflateWhole(packed(), size, damaged);
        if (crc32(bytes) !== crc) throw damaged();
        return bytes;
      },
      *pieces() {
        let sum = 0;
        for (const piece of method === STORED
          ? slices(packed(), PIECE_BYTES)
          : inflatePieces(packed(), damaged)) {
          source.checkBytes((total += piece.length));
          sum = crc32(piece, sum);
          yield piece;
        }
        if (sum !== crc) throw damaged();
      },
    };
  }

  let end = archive.length - 22;
  while (read(end, 4) !== END_RECORD) end--;
  const longEnd = end >= 20 && read(end - 20, 4) === LONG_END_LOCATOR ? read(end - 12, 8) : -1;
  const count = longEnd < 0 ? read(end + 10, 2) : read(longEnd + 32, 8);
  if (count > MOST_MEMBERS)
    throw source.error(`expected at most ${MOST_MEMBERS} members in the zip archive.`);
  const members: ZipMember[] = [];
  for (let at = longEnd < 0 ? read(end + 16, 4) : read(longEnd + 48, 8); members.length < count;) {
    if (read(at, 4) !== DIRECTORY_RECORD) throw damaged();
    members.push(memberAt(at));
    at += 46 + read(at + 28, 2) + read(at + 30, 2) + read(at + 32, 2);
  }
  return members.filter(({ name }) => !name.endsWith("/"));
}

/** A zip archive of members that are given in pieces. The same content gives the same bytes. */
export function* zip(members: Record<string, Uint8Array[]>): Generator<Uint8Array> {
  const size = Object.values(members)
    .flat()
    .reduce((sum, piece) => sum + piece.length, 0);
  if (size >= 4e9) {
    throw new KrylovError(
      "limit-exceeded",
      "An .npz file is written up to 4 GB. Choose Matrix Market.",
    );
  }
  const ready: Uint8Array[] = [];
  const archive = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  for (const [name, pieces] of Object.entries(members)) {
    const member = new ZipDeflate(name, { level: 1 });
    member.mtime = new Date(2000, 0, 1);
    archive.add(member);
    for (const piece of pieces) {
      for (const slice of slices(piece, PIECE_BYTES)) {
        member.push(slice);
        yield* ready.splice(0);
      }
    }
    member.push(new Uint8Array(0), true);
  }
  archive.end();
  yield* ready;
}
