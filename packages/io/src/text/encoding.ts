// Some hosts, such as jsdom, have no TextDecoder or TextEncoder, so each has a plain fallback.
import type { FileParser } from "@krylov/core";
import { strToU8 } from "fflate";

/** Windows-1252 is Latin-1 with these characters from 0x80 on. */
const WINDOWS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const SHORT_BYTES = 24;

let utf8: TextDecoder | undefined;

export const encodeText = (text: string): Uint8Array => strToU8(text);

function fromCodes(codes: Uint8Array | Uint16Array): string {
  let text = "";
  for (let at = 0; at < codes.length; at += 8192)
    text += String.fromCharCode.apply(null, codes.subarray(at, at + 8192) as unknown as number[]);
  return text;
}

/** The text, or undefined if the bytes are not UTF-8. */
function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    if (typeof TextDecoder === "function")
      return (utf8 ??= new TextDecoder("utf-8", { fatal: true })).decode(bytes);
    const escape = (letter: string): string => `%${letter.charCodeAt(0).toString(16)}`;
    return decodeURIComponent(fromCodes(bytes).replace(/[%\x80-\xff]/g, escape));
  } catch {
    return undefined;
  }
}

/** UTF-8, or Windows-1252 where the bytes are not that. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length <= SHORT_BYTES && bytes.every((byte) => byte < 0x80)) return fromCodes(bytes);
  return (
    decodeUtf8(bytes) ??
    fromCodes(bytes).replace(/[\x80-\x9f]/g, (letter) => WINDOWS[letter.charCodeAt(0) - 0x80])
  );
}

/** The start of a text, which may end inside a character. */
export function decodeStart(bytes: Uint8Array): string {
  if (typeof TextDecoder === "function") return new TextDecoder().decode(bytes);
  return decodeText(bytes);
}

/** The kind of UTF-16 that a text is in: by its mark, or by the zeros between ASCII characters. */
export function findUtf16([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && !d)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && !c)) return "utf-16be";
  return undefined;
}

/** Passes a text in UTF-16 on as UTF-8. */
export function transcode<T>(encoding: string, next: FileParser<T>): FileParser<T> {
  const high = encoding === "utf-16le" ? 1 : 0;
  /** Half a code unit, or the first of a pair of them. */
  let rest = new Uint8Array(0);
  return {
    push(bytes) {
      const all = new Uint8Array(rest.length + bytes.length);
      all.set(rest);
      all.set(bytes, rest.length);
      const units = new Uint16Array(all.length >> 1);
      for (let k = 0; k < units.length; k++)
        units[k] = (all[2 * k + high] << 8) | all[2 * k + 1 - high];
      const count = units.length - (units[units.length - 1] >> 10 === 0x36 ? 1 : 0);
      rest = all.slice(2 * count);
      next.push(encodeText(fromCodes(units.subarray(0, count))));
    },
    end() {
      if (rest.length > 0) next.push(encodeText("\ufffd"));
      return next.end();
    },
  };
}
