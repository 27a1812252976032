// Makes `npm install git+…` of this repository give the krylov package. npm packs only the root, so
// the built packages are copied into bundle/, with the libraries as its own node_modules.
import { execSync } from "node:child_process";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");

function copyPackage(name, target) {
  const source = join(root, "packages", name);
  const manifest = JSON.parse(readFileSync(join(source, "package.json"), "utf8"));
  for (const part of ["package.json", ...manifest.files]) {
    cpSync(join(source, part), join(target, part), { recursive: true });
  }
  return manifest;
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
  const { dependencies } = copyPackage("krylov", bundle);
  for (const name of Object.keys(dependencies).filter((name) => name.startsWith("@krylov/"))) {
    copyPackage(name.slice("@krylov/".length), join(bundle, "node_modules", name));
  }
}
