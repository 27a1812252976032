import type { FileParser } from "@krylov/core";

/** Collects pieces of a file, as copies, to be taken as one array. */
export class ByteBuffer {
  length = 0;
  private pieces: Uint8Array[] = [];

  add(bytes: Uint8Array): void {
    this.pieces.push(new Uint8Array(bytes));
    this.length += bytes.length;
  }

  /** Everything so far. The buffer is empty afterwards. */
  take(): Uint8Array<ArrayBuffer> {
    const all = new Uint8Array(this.length);
    let at = 0;
    for (const piece of this.pieces) {
      all.set(piece, at);
      at += piece.length;
    }
    this.pieces = [];
    this.length = 0;
    return all;
  }
}

/** Whether the bytes at `offset` are the character codes of `magic`. */
export function hasMagic(bytes: Uint8Array, magic: string, offset: number = 0): boolean {
  return Array.from(magic).every((letter, k) => bytes[offset + k] === letter.charCodeAt(0));
}

export function* slices(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A parser for a format that needs all of a file at once. `checkStart` sees the first piece beforehand. */
export function inOnePiece<T>(
  parse: (bytes: Uint8Array) => T,
  checkStart?: (bytes: Uint8Array) => void,
): FileParser<T> {
  const buffer = new ByteBuffer();
  return {
    push(bytes) {
      if (buffer.length === 0) checkStart?.(bytes);
      buffer.add(bytes);
    },
    end: () => parse(buffer.take()),
  };
}
