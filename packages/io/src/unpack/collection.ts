import type { FileParser, FileSource } from "@krylov/core";
import type { Parsed } from "../pipeline.js";
import { untar } from "./tar.js";

/**
 * Reads an archive of the SuiteSparse collection: NAME/NAME.mtx is the matrix, NAME/NAME_b.mtx its
 * right-hand sides, and other files NAME_… are passed over. Any archive of one matrix works too.
 */
export function readCollection(
  source: FileSource,
  extensions: readonly string[],
  open: (path: string) => FileParser<Parsed>,
): FileParser<Parsed> {
  const found = new Map<string, Parsed>();
  let main: string | undefined;

  const archive = untar(source, (path) => {
    const [name, folder] = path.replace(/\.gz$/i, "").split("/").reverse();
    const extension = extensions.find((ending) => name.toLowerCase().endsWith(ending));
    if (!extension || name.startsWith(".")) return undefined;
    const stem = name.slice(0, -extension.length);
    const isExtra = stem.startsWith(`${folder}_`) && stem !== `${folder}_b`;
    if (isExtra || /^(readme|licen[cs]e)/i.test(stem)) return undefined;
    if (stem === folder) main = stem;
    const parser = open(path);
    return { push: (bytes) => parser.push(bytes), end: () => void found.set(stem, parser.end()) };
  });

  return {
    push: (bytes) => archive.push(bytes),
    end() {
      archive.end();
      const stems = [...found.keys()];
      const leading = main
        ? [main]
        : stems.filter((stem) => !stems.some((other) => stem.startsWith(`${other}_`)));
      const matrix = leading.length === 1 && found.get(leading[0]);
      if (!matrix) {
        throw source.error(
          `expected one matrix in the archive, found ${leading.join(", ") || "none"}.`,
        );
      }
      const B = found.get(`${leading[0]}_b`)?.A;
      // A few matrices of the collection come with a b of another length, which is no use as one.
      return B?.rows === matrix.A.rows ? { ...matrix, B } : matrix;
    },
  };
}
