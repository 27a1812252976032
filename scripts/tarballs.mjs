// Builds and packs the named packages, or all, with those that they need, and prints the paths:
//   npm install $(node ../krylov/scripts/tarballs.mjs symmetric sparse)
import { execSync } from "node:child_process";
import { join, relative } from "node:path";
import { folderOf, packageNames, readManifest, root, withDependencies } from "./build/packages.mjs";

const asked = process.argv.slice(2).map((name) => name.replace("@krylov/", ""));
const unknown = asked.find((name) => !packageNames.includes(name));
if (unknown) {
  console.error(`There is no package "${unknown}". There are ${packageNames.join(", ")}.`);
  process.exit(2);
}
const names = withDependencies(asked.length > 0 ? asked : packageNames);

// Standard output is for the paths alone.
const run = (command) => execSync(command, { cwd: root, stdio: ["ignore", "ignore", "inherit"] });
run("npm run -s build");
const filters = names.map((name) => `--filter ./packages/${name}`).join(" ");
const folder = join(root, "tarballs");
run(`npx -y ${readManifest(root).packageManager} ${filters} pack --pack-destination "${folder}"`);

for (const name of names) {
  const { name: full, version } = readManifest(folderOf(name));
  const path = relative(".", join(folder, `${full.replace("@krylov/", "krylov-")}-${version}.tgz`));
  // Without a leading dot, npm would take the path for a repository on GitHub.
  console.log(path.startsWith(".") ? path : `./${path}`);
}
