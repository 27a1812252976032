import { KrylovError } from "@krylov/core";
import type { FileSource } from "@krylov/core";
import { unzipSync, Zip, ZipDeflate } from "fflate";
import { slices, viewOf } from "../bytes.js";
import { crc32 } from "./crc.js";

/** Deflate cannot shrink anything by more than this factor. */
const GREATEST_RATIO = 1032;
const DIRECTORY_RECORD = 0x02014b50;
const MOST_MEMBERS = 1000;

/** Whether the directory, which lies at the end, lists a member with this checksum. */
function listsChecksum(archive: Uint8Array, crc: number): boolean {
  const view = viewOf(archive);
  for (let at = archive.length - 46; at >= 0; at--) {
    if (view.getUint32(at, true) === DIRECTORY_RECORD && view.getUint32(at + 16, true) === crc)
      return true;
  }
  return false;
}

/** The wanted members of a zip archive, by name. */
export function unzip(
  source: FileSource,
  archive: Uint8Array,
  isWanted: (name: string) => boolean,
): Map<string, Uint8Array> {
  const damaged = (): KrylovError => source.error("the zip archive is cut off or damaged.");
  let total = 0;
  let count = 0;
  let members: Record<string, Uint8Array>;
  try {
    members = unzipSync(archive, {
      filter({ name, size, originalSize }) {
        if (++count > MOST_MEMBERS)
          throw source.error(`expected at most ${MOST_MEMBERS} members in the zip archive.`);
        if (!isWanted(name)) return false;
        total += originalSize;
        if (size > archive.length || originalSize > GREATEST_RATIO * size) throw damaged();
        if (total > GREATEST_RATIO * archive.length) throw damaged();
        source.checkBytes(total);
        return true;
      },
    });
  } catch (error) {
    throw error instanceof KrylovError ? error : damaged();
  }
  if (!Object.values(members).every((bytes) => listsChecksum(archive, crc32(bytes))))
    throw damaged();
  return new Map(Object.entries(members));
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
      for (const slice of slices(piece, 1 << 20)) {
        member.push(slice);
        yield* ready.splice(0);
      }
    }
    member.push(new Uint8Array(0), true);
  }
  archive.end();
  yield* ready;
}
