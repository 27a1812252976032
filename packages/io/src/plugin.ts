import { createRegistry } from "@krylov/core";
import type { Plugin, Registry } from "@krylov/core";
import { csv } from "./csv/index.js";
import { harwellBoeing, rutherfordBoeing } from "./harwell-boeing/index.js";
import { json } from "./json.js";
import { libsvm } from "./libsvm.js";
import { matlab } from "./matlab/index.js";
import { matrixMarket } from "./matrix-market/index.js";
import { npy } from "./numpy/npy.js";
import { npz } from "./numpy/npz.js";
import { octave } from "./octave.js";
import { petsc } from "./petsc.js";

/** The file formats, for a registry. */
export const ioPlugin: Plugin = {
  name: "@krylov/io",
  // Later formats are asked first, and CSV takes any text.
  entries: [
    csv,
    harwellBoeing,
    rutherfordBoeing,
    matrixMarket,
    npy,
    npz,
    json,
    libsvm,
    octave,
    matlab,
    petsc,
  ],
};

/** The caller's registry, or one with the built-in formats. */
export function registryOf(options: { registry?: Registry } | undefined): Registry {
  return typeof options?.registry?.list === "function"
    ? options.registry
    : createRegistry([ioPlugin]);
}
