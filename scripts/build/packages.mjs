// What the scripts know about the packages of this checkout.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const root = join(import.meta.dirname, "../..");
export const packageNames = readdirSync(join(root, "packages"));

export const folderOf = (name) => join(root, "packages", name);
export const readManifest = (folder) =>
  JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** These packages, by folder name, and all of ours that they depend on. */
export function withDependencies(names) {
  const all = new Set(names);
  for (const name of all) {
    for (const needed of Object.keys(readManifest(folderOf(name)).dependencies ?? {})) {
      if (needed.startsWith("@krylov/")) all.add(needed.slice("@krylov/".length));
    }
  }
  return [...all];
}

/** The path below src/ and dist/, without its ending, that an entry of `exports` stands for. */
export const stemOf = (target) => /dist\/(.*)\.d\.ts$/.exec(target.types ?? "")?.[1];

/** The stems of a package's entry points. A pattern stands for every folder that has an index. */
export function entryStems(folder) {
  const stems = Object.values(readManifest(folder).exports).map(stemOf).filter(Boolean);
  return stems.flatMap((stem) =>
    (stem.includes("*") ? readdirSync(join(folder, "src")) : [""])
      .map((name) => stem.replace("*", name))
      .filter((path) => existsSync(join(folder, "src", `${path}.ts`))),
  );
}
