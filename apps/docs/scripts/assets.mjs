// Writes what the site serves beside its pages, the mark and the benchmark app: node assets.mjs FOLDER
import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join, resolve } from "node:path";

const app = join(import.meta.dirname, "../../bench");
const out = resolve(process.argv[2] ?? "dist");

const flags = ["--outDir", join(out, "app"), "--emptyOutDir", "--logLevel", "error"];
execFileSync("npm", ["run", "-s", "build", "--", ...flags], { cwd: app, stdio: "inherit" });
copyFileSync(join(app, "src/icon.svg"), join(out, "mark.svg"));
