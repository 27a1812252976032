// Makes `npm install git+…` of this repository give the krylov package. npm packs only the root, so
// the built packages are copied into bundle/, with the libraries as its own node_modules.
import { execSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { folderOf, readManifest, root, withDependencies } from "./build/packages.mjs";

function copyPackage(name, target) {
  for (const part of ["package.json", ...readManifest(folderOf(name)).files]) {
    cpSync(join(folderOf(name), part), join(target, part), { recursive: true });
  }
}

// pnpm runs this script in every install of the workspace, the one below included.
if (!process.env.npm_config_user_agent?.startsWith("pnpm/")) {
  // CI lets pnpm replace npm's node_modules without asking.
  execSync("npm run -s build", {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, CI: "true" },
  });
  const bundle = join(root, "bundle");
  rmSync(bundle, { recursive: true, force: true });
  for (const name of withDependencies(["krylov", "mpi"])) {
    copyPackage(name, name === "krylov" ? bundle : join(bundle, "node_modules/@krylov", name));
  }
}
