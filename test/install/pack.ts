import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Packs every package into a temporary folder, in which the checks also make their projects. */
export default function pack({ provide }) {
  const cwd = join(import.meta.dirname, "../..");
  const { packageManager } = JSON.parse(readFileSync(join(cwd, "package.json"), "utf8"));
  const folder = mkdtempSync(join(tmpdir(), "krylov-install-"));
  execFileSync(
    "npx",
    ["-y", packageManager, "--filter", "./packages/*", "pack", "--pack-destination", folder],
    { cwd },
  );
  provide("folder", folder);
  return () => rmSync(folder, { recursive: true });
}
