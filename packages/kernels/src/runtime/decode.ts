import { alphabet } from "../generated/alphabet.js";

/** The bytes of a module, from base64 or from the text that scripts/build-wasm.mjs describes. */
export function decode(text: string): Uint8Array<ArrayBuffer> {
  if (text.startsWith("AGFz")) return Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));
  const { signs, bytes: frequent, escapes } = alphabet;
  // An escape means 256 more than the least byte that it can begin.
  const meanings = new Int16Array(128).map((_, code) => code);
  [...frequent, 256, 320, 384, 448].forEach(
    (meaning, k) => (meanings[(signs + escapes).charCodeAt(k)] = meaning),
  );
  const bytes = new Uint8Array(text.length);
  let count = 0;
  for (let i = 0; i < text.length; i++) {
    const meaning = meanings[text.charCodeAt(i)];
    bytes[count++] = meaning < 256 ? meaning : meaning - 256 + text.charCodeAt(++i) - 59;
  }
  return bytes.subarray(0, count);
}
