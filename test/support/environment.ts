import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Passes on what was found. CI allows no skipped test, so there a missing thing is an error. */
function found(what, value) {
  const required = process.env.KRYLOV_REQUIRE_ALL;
  const isExcused = required === "tools" && what === "KRYLOV_MATRICES";
  if (!value && required && !isExcused) throw new Error(`${what} is required`);
  return value;
}

/** The full path of a program on the PATH, if it is there. */
export function findProgram(name) {
  const paths = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
  return found(name, paths.find(existsSync));
}

/** A Python interpreter that has SciPy, if there is one. */
export function findScipy() {
  const works = (python) => spawnSync(python, ["-c", "import scipy"]).status === 0;
  return found("SciPy", ["python3", "/usr/bin/python3"].find(works));
}

/** The Node 24 that `KRYLOV_NODE24` names, or this one if it is as new. */
export function findNewerNode() {
  const own = parseInt(process.versions.node) >= 24 ? process.execPath : undefined;
  return found("KRYLOV_NODE24", process.env.KRYLOV_NODE24 || own);
}

const folder = process.env.KRYLOV_MATRICES ?? "";

/** Use as `describe.skipIf(!hasMatrices)`. */
export const hasMatrices = found(
  "KRYLOV_MATRICES",
  folder !== "" && existsSync(join(folder, "index.json")),
);

export const matrixPath = (file) => join(folder, file);

/** The reference values of the public matrices; empty without them. */
export const matrixIndex = hasMatrices
  ? JSON.parse(readFileSync(matrixPath("index.json"), "utf8"))
  : [];
