import type { FileParser } from "@krylov/core";

const utf8 = /* @__PURE__ */ new TextDecoder();
const encoder = /* @__PURE__ */ new TextEncoder();

export const encodeText = (text: string): Uint8Array => encoder.encode(text);

/** UTF-8, or Latin-1 where the bytes are not that. */
export function decodeText(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  if (!text.includes("\ufffd")) return text;
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

/** The kind of UTF-16 that a text is in: by its mark, or by the zeros between ASCII characters. */
export function findUtf16([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && !d)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && !c)) return "utf-16be";
  return undefined;
}

/** Passes a text on as UTF-8. */
export function transcode<T>(encoding: string, next: FileParser<T>): FileParser<T> {
  const decoder = new TextDecoder(encoding);
  return {
    push: (bytes) => next.push(encodeText(decoder.decode(bytes, { stream: true }))),
    end() {
      next.push(encodeText(decoder.decode()));
      return next.end();
    },
  };
}
