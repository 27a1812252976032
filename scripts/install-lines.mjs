// Rewrites every install line in the Markdown files. To publish, change PUBLISHED and run this.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./build/packages.mjs";

/** Whether the packages are in the npm registry. Until then they come from a clone beside the project. */
export const PUBLISHED = false;

const FROM_GIT = '"git+file://$PWD/../krylov"';
const TARBALLS = "node ../krylov/scripts/tarballs.mjs";

/** What follows `npm install` for these packages, given by their folders. */
function sourceOf(names) {
  if (PUBLISHED)
    return names.map((name) => (name === "krylov" ? name : `@krylov/${name}`)).join(" ");
  return names.join() === "krylov" ? FROM_GIT : `$(${TARBALLS} ${names.join(" ")})`;
}

/** A line that installs some of our packages, in any of the three forms. */
export const INSTALL_LINE = /^(npm install (?:--save-dev )?)(.*krylov.*)$/gm;

/** The packages that the rest of such a line installs, by their folders. */
export function packagesIn(source) {
  if (source === FROM_GIT) return ["krylov"];
  return source
    .replace(TARBALLS, "")
    .replace(/@krylov\/|[$()]/g, "")
    .trim()
    .split(" ");
}

export const withInstallLines = (text) =>
  text.replace(INSTALL_LINE, (_, command, source) => command + sourceOf(packagesIn(source)));

export const markdownFiles = () =>
  execFileSync("git", ["ls-files", "*.md"], { cwd: root, encoding: "utf8" }).trim().split("\n");

if (process.argv[1] === import.meta.filename) {
  for (const path of markdownFiles().map((page) => join(root, page))) {
    const text = readFileSync(path, "utf8");
    if (withInstallLines(text) !== text) writeFileSync(path, withInstallLines(text));
  }
}
