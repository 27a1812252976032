import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../scripts/build/packages.mjs";

/** Makes the folder for the checks' projects, with the checkout as `krylov` and all tarballs in it. */
export default function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "krylov-install-"));
  symlinkSync(root, join(folder, "krylov"));
  execFileSync(process.execPath, [join(root, "scripts/tarballs.mjs")]);
  // The install lines pack again while other checks run, so those get copies.
  cpSync(join(root, "tarballs"), folder, { recursive: true });
  provide("folder", folder);
  return () => rmSync(folder, { recursive: true });
}
