import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder, fieldPython, peer } from "./programs.js";

/** The generators of peers/field, and the last file that each writes for a problem. */
const LAST_FILE = { systems: "_b.npy", jobs: ".json" };

/** The generated problems of one seed and scale. They are kept in the folder in KRYLOV_FIELD. */
export class FieldProblems {
  readonly seed: number;
  readonly scale: number;

  constructor(seed: number, scale: number) {
    this.seed = seed;
    this.scale = scale;
  }

  /** The folder that holds this problem, which is generated if it is not there. */
  folderOf(kind: keyof typeof LAST_FILE, name: string): string {
    const { seed, scale } = this;
    const variant = seed === 1 && scale === 1 ? "" : `-seed${seed}-scale${scale}`;
    const folder = join(process.env.KRYLOV_FIELD || join(cacheFolder, "field"), kind + variant);
    if (!existsSync(join(folder, name + LAST_FILE[kind]))) {
      const words = [peer(`field/${kind}.py`), folder, name, `--seed=${seed}`, `--scale=${scale}`];
      execFileSync(fieldPython(), words, { stdio: "pipe", encoding: "utf8" });
    }
    return folder;
  }
}
