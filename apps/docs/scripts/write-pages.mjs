import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const MARK = ".generated";

/** Replaces a generated folder by these pairs of a relative path and a text. */
export function writePages(folder, pages) {
  const present = existsSync(folder) ? readdirSync(folder) : [];
  if (present.length > 0 && !present.includes(MARK)) {
    throw new Error(`${folder} holds files that were not generated. Name an empty folder.`);
  }
  rmSync(folder, { recursive: true, force: true });
  for (const [path, text] of [[MARK, ""], ...pages]) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}
