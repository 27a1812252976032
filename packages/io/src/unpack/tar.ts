import type { FileParser, FileSource } from "@krylov/core";
import { ByteBuffer, hasMagic, inOnePiece } from "../bytes.js";
import { decodeText } from "../text/encoding.js";

const BLOCK = 512;
const LONGEST_NAME_RECORD = 1 << 16;

export const isTar = (bytes: Uint8Array): boolean => hasMagic(bytes, "ustar", 257);

const textOf = (bytes: Uint8Array): string => decodeText(bytes).split("\0", 1)[0];

function sizeOf(header: Uint8Array): number {
  const field = header.subarray(124, 136);
  // From 8 GB on, the size is binary and not octal.
  if (field[0] === 0x80) return field.subarray(1).reduce((size, byte) => 256 * size + byte, 0);
  return Number(`0o${textOf(field).trim()}`);
}

function isIntact(header: Uint8Array): boolean {
  const sum = header.reduce((total, byte, k) => total + (k >= 148 && k < 156 ? 0x20 : byte), 0);
  return sum === Number(`0o${textOf(header.subarray(148, 156)).trim()}`) && sizeOf(header) >= 0;
}

/** Streams a tar archive. `open` gives the parser for a file in it, or nothing to pass it over. */
export function untar(
  source: FileSource,
  open: (path: string) => FileParser<void> | undefined,
): FileParser<void> {
  const header = new ByteBuffer();
  let member: FileParser<void> | undefined;
  let longPath: string | undefined;
  let left = 0;
  let padding = 0;
  let ended = false;

  function begin(block: Uint8Array): void {
    ended = block.every((byte) => byte === 0);
    if (ended) return;
    if (!isIntact(block)) throw source.error("the tar archive is damaged.");
    left = sizeOf(block);
    padding = (BLOCK - (left % BLOCK)) % BLOCK;
    const type = String.fromCharCode(block[156] || 0x30);
    const folder = hasMagic(block, "ustar\0", 257) ? textOf(block.subarray(345, 500)) : "";
    const path = longPath ?? (folder && `${folder}/`) + textOf(block.subarray(0, 100));
    longPath = member = undefined;
    if (type === "0" && left > 0) member = open(path);
    else if ((type === "L" || type === "x") && left < LONGEST_NAME_RECORD) {
      // GNU and POSIX records that carry the next file's path.
      member = inOnePiece((bytes) => {
        longPath = type === "L" ? textOf(bytes) : /\d path=(.*)/.exec(textOf(bytes))?.[1];
      });
    }
  }

  return {
    push(bytes) {
      for (let at = 0; at < bytes.length && !ended;) {
        const piece = bytes.subarray(at, at + (left || padding || BLOCK - header.length));
        at += piece.length;
        if (left > 0) {
          member?.push(piece);
          if ((left -= piece.length) === 0) member?.end();
        } else if (padding > 0) padding -= piece.length;
        else {
          header.add(piece);
          if (header.length === BLOCK) begin(header.take());
        }
      }
    },
    end() {
      if (left > 0 || header.length > 0) throw source.error("the tar archive is cut off.");
    },
  };
}
