// Compiles each assembly/NAME.ts to src/generated/NAME.ts, which holds the module as text.
// With names as arguments, only those are compiled.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

const root = join(import.meta.dirname, "..");
const flags = `-O3 --noAssert --runtime stub --enable simd,threads --use abort= --importMemory
  --sharedMemory --noExportMemory --initialMemory 1 --maximumMemory 65536`.split(/\s+/);

// V8 in Node 20 inlines no WebAssembly call, so small helpers must be gone before it sees them.
binaryen.setAlwaysInlineMaxSize(60);

/** Files of twins, and what takes their place when a portable source imports them. */
const substitutes = {
  "src/portable/types.ts": "portable",
  "src/frontal/columns.ts": "front-columns",
};

/** A source as AssemblyScript needs it. src/portable/types.ts says how a twin can be one. */
function readSource(file, module) {
  const substitute = Object.entries(substitutes).find(([twin]) => file.endsWith(twin))?.[1];
  if (substitute) return `export * from "../../assembly/lib/${substitute}";`;
  const path = join(root, file);
  if (!existsSync(path)) return null;
  return readFileSync(path, "utf8")
    .replaceAll("import type", "import")
    .replaceAll('.js";', '";')
    .replaceAll("!: ", ": ")
    .replace("type Real = f64", `type Real = ${module.endsWith("-single") ? "f32" : "f64"}`);
}

/**
 * A module is written so that it looks like the JavaScript around it, which gzip makes a quarter smaller
 * than base64. A byte that is a letter stands for itself, and the most frequent other bytes for the most
 * frequent signs. The rest take two characters: one of `escapes` for ⌊byte / 64⌋, then 59 + byte % 64.
 */
const alphabet = {
  signs: ",().= :;{}[]0&+?1*>!-2|/_4635897%^",
  // prettier-ignore
  bytes: [32, 0, 1, 3, 253, 4, 2, 11, 33, 12, 64, 5, 127, 34, 6, 8, 7, 10, 40, 13, 16, 9, 242, 240, 14, 15, 35, 43, 124, 20, 160, 57, 27, 18],
  escapes: "'#@~",
};

/** The inverse of src/runtime/decode.ts. */
function spell(byte) {
  const { signs, bytes, escapes } = alphabet;
  if (/[A-Za-z]/.test(String.fromCharCode(byte))) return String.fromCharCode(byte);
  return signs[bytes.indexOf(byte)] ?? escapes[byte >> 6] + String.fromCharCode(59 + (byte % 64));
}

async function compile(name) {
  const outputs = {};
  const readFile = (file) => readSource(file, name);
  const { error, stderr } = await asc.main(
    [`assembly/${name}.ts`, "--baseDir", root, "--outFile", "wasm", "--textFile", "text", ...flags],
    { readFile, writeFile: (file, contents) => void (outputs[file] = contents) },
  );
  if (error) throw new Error(`${name}: ${stderr.toString()}`);
  if (outputs.text.includes("(data ")) {
    throw new Error(`${name} has static data, which would overwrite the memory all modules share.`);
  }
  return Array.from(outputs.wasm, spell).join("");
}

const sources = readdirSync(join(root, "assembly")).filter((file) => file.endsWith(".ts"));
const names = process.argv.length > 2 ? process.argv.slice(2) : sources.map((f) => f.slice(0, -3));
mkdirSync(join(root, "src/generated"), { recursive: true });
writeFileSync(
  join(root, "src/generated/alphabet.ts"),
  `export const alphabet = ${JSON.stringify(alphabet)};\n`,
);
for (const name of names) {
  const source = `export const binary: string = ${JSON.stringify(await compile(name))};\n`;
  writeFileSync(join(root, `src/generated/${name}.ts`), source);
}
