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

/** The inverse of `decode` in src/runtime/wasm-backend.ts. */
function asText(bytes) {
  const high = (byte) => (byte < 80 ? "" : String.fromCharCode(120 + Math.floor(byte / 80)));
  return Array.from(bytes, (byte) => high(byte) + String.fromCharCode(40 + (byte % 80))).join("");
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
  return asText(outputs.wasm);
}

const sources = readdirSync(join(root, "assembly")).filter((file) => file.endsWith(".ts"));
const names = process.argv.length > 2 ? process.argv.slice(2) : sources.map((f) => f.slice(0, -3));
mkdirSync(join(root, "src/generated"), { recursive: true });
for (const name of names) {
  const source = `export const binary: string = ${JSON.stringify(await compile(name))};\n`;
  writeFileSync(join(root, `src/generated/${name}.ts`), source);
}
