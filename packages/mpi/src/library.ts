// Finds the system's MPI library, and tells which of the two binary interfaces it has.
import { KrylovError } from "@krylov/core";
import type { Launch } from "@krylov/core/internal";
import koffi from "koffi";

type Loaded = ReturnType<typeof koffi.load>;

/** What `mpi.h` would say. Open MPI's handles are addresses, and MPICH's are 32-bit constants. */
interface Abi {
  readonly name: "Open MPI" | "MPICH";
  readonly handleType: "void *" | "int";
  readonly Handles: BigUint64ArrayConstructor | Int32ArrayConstructor;
  readonly world: unknown;
  readonly double: unknown;
  readonly noInfo: unknown;
  readonly anySource: number;
  readonly sharedMemoryType: number;
  /** The 32-bit words of `MPI_Status`, and the places of two of its fields among them. */
  readonly status: { readonly words: number; readonly source: number; readonly tag: number };
}

export interface Library extends Abi {
  /** The function `MPI_name`. Each letter is a parameter: i an integer, p a pointer, h a handle. */
  bind(name: string, parameters: string): (...args: unknown[]) => number;
}

const OPEN_MPI = ["libmpi.so.40", "libmpi.40.dylib"];
const MPICH = ["libmpi.so.12", "libmpich.so.12", "libmpi_cray.so.12", "libmpi.12.dylib"];
const UNVERSIONED = ["libmpi.so", "libmpi.dylib"];
const ADVICE =
  "Install Open MPI or MPICH (Debian and Ubuntu: apt install openmpi-bin), or name its libmpi in KRYLOV_MPI_LIBRARY.";

/** RTLD_LAZY | RTLD_NODELETE */
const NEVER_UNLOAD = process.platform === "darwin" ? 0x81 : 0x1001;

function symbolOf(loaded: Loaded, name: string): unknown {
  try {
    return loaded.symbol(name, "char");
  } catch {
    return undefined;
  }
}

function abiOf(loaded: Loaded): Abi | undefined {
  const world = symbolOf(loaded, "ompi_mpi_comm_world");
  if (world) {
    return {
      name: "Open MPI",
      handleType: "void *",
      Handles: BigUint64Array,
      world,
      double: symbolOf(loaded, "ompi_mpi_double"),
      noInfo: symbolOf(loaded, "ompi_mpi_info_null"),
      anySource: -1,
      sharedMemoryType: 0,
      status: { words: 6, source: 0, tag: 1 },
    };
  }
  // MPI_DUP_FN expands to this name, so every library with MPICH's interface exports it.
  if (!symbolOf(loaded, "MPIR_Dup_fn")) return undefined;
  return {
    name: "MPICH",
    handleType: "int",
    Handles: Int32Array,
    world: 0x44000000,
    double: 0x4c00080b,
    noInfo: 0x1c000000,
    anySource: -2,
    sharedMemoryType: 1,
    status: { words: 5, source: 2, tag: 3 },
  };
}

function loadFirst(names: readonly string[]): { path: string; loaded: Loaded } {
  for (const path of names) {
    try {
      // Open MPI's components look its symbols up globally.
      return { path, loaded: koffi.load(path, { global: true }) };
    } catch {
      // Try the next name.
    }
  }
  const message = `No MPI library was found as ${names.join(", ")}. ${ADVICE}`;
  throw new KrylovError("unavailable", message);
}

/** Loads the library that the user names, or else the kind that goes with the launcher. */
export function loadLibrary(launch: Launch | undefined): Library {
  // UCX would rewrite the code of mmap and its relatives while V8's other threads may be running it.
  process.env.UCX_MEM_EVENTS ??= "no";
  const named = process.env.KRYLOV_MPI_LIBRARY;
  const usual = launch?.protocol === "pmi" ? [MPICH, OPEN_MPI] : [OPEN_MPI, MPICH];
  const { path, loaded } = loadFirst(named ? [named] : [...usual.flat(), ...UNVERSIONED]);
  const abi = abiOf(loaded);
  if (!abi) {
    const message = `${path} is not Open MPI, nor does it have MPICH's interface. ${ADVICE}`;
    throw new KrylovError("unavailable", message);
  }
  // Open MPI and UCX redirect munmap into their own code. Unloading that code at exit would crash.
  loaded.func("dlopen", "void *", ["const char *", "int"])(path, NEVER_UNLOAD);

  const types: Record<string, string> = { i: "int", p: "void *", h: abi.handleType };
  const bind: Library["bind"] = (name, parameters) =>
    loaded.func(
      `MPI_${name}`,
      "int",
      Array.from(parameters, (letter) => types[letter]),
    );
  return { ...abi, bind };
}
