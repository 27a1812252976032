// The declarations that tsc writes, made to work from TypeScript 5.0 on, in modules of both kinds.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join, sep } from "node:path";
import { entryStems } from "./packages.mjs";

const ARRAYS = [
  "Float64Array",
  "Float32Array",
  "Int32Array",
  "Uint32Array",
  "Uint16Array",
  "Uint8Array",
];

// From TypeScript 5.7 on, a typed array names the kind of its buffer, and neither kind is assignable
// both to and from the other. With `any` for it, `x = solve(A, x).x` compiles however x began.
const COMPATIBLE = `type IsGeneric = globalThis.Int8Array extends ReturnType<globalThis.Int8Array["slice"]> ? false : true;
${ARRAYS.map(
  (name) => `// @ts-ignore Before TypeScript 5.7 the first branch is an error, and is not taken.
export type ${name} = IsGeneric extends true ? globalThis.${name}<any> : globalThis.${name};`,
).join("\n")}
export type NoInfer<T> = [T][T extends any ? 0 : never];
export interface ErrorOptions {
  cause?: unknown;
}
export {};
`;

const DISPOSE = `declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}
`;

/** A declaration file that takes its newer built-in types from dist/compatible.d.ts. */
function compatible(text, depth) {
  const names = [...ARRAYS, "NoInfer", "ErrorOptions"].filter((name) =>
    new RegExp(`\\b${name}\\b`).test(text),
  );
  const from = `${"../".repeat(depth) || "./"}compatible.js`;
  const head = names.length > 0 ? `import type { ${names.join(", ")} } from "${from}";\n` : "";
  const tail = text.includes("[Symbol.dispose]") ? DISPOSE : "";
  return head + text.replace(/(\dArray)<ArrayBuffer(Like)?>/g, "$1") + tail;
}

export function buildDeclarations(folder) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--emitDeclarationOnly"], { cwd: folder, stdio: "inherit" });
  const dist = join(folder, "dist");
  for (const file of readdirSync(dist, { recursive: true })) {
    if (!file.endsWith(".d.ts")) continue;
    const path = join(dist, file);
    writeFileSync(path, compatible(readFileSync(path, "utf8"), file.split(sep).length - 1));
  }
  writeFileSync(join(dist, "compatible.d.ts"), COMPATIBLE);
  for (const stem of entryStems(folder)) {
    const note = "// @ts-ignore Both kinds of module share one set of declarations.";
    writeFileSync(
      join(dist, `${stem}.d.cts`),
      `${note}\nexport * from "./${basename(stem)}.js";\n`,
    );
  }
}
