// Builds the package in the working directory, after those that it depends on.
// The arguments name programs below src/, such as cli/main, that are built beside its entry points.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { buildCommonJs, buildModules, buildOneFile } from "./build/code.mjs";
import { buildDeclarations } from "./build/declarations.mjs";
import { readManifest } from "./build/packages.mjs";

const folder = process.cwd();
rmSync(join(folder, "dist"), { recursive: true, force: true });
buildDeclarations(folder);
await buildModules(folder, process.argv.slice(2));
await buildCommonJs(folder);
const { unpkg } = readManifest(folder);
if (unpkg) await buildOneFile(folder, unpkg);
