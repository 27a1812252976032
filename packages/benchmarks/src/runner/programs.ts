import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

/** How to start a library's contestant. */
export interface Program {
  readonly command: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
}

const root = join(import.meta.dirname, "../..");
export const cacheFolder = join(root, "node_modules/.cache");
export const peer = (file: string): string => join(root, "peers", file);
export const script = (name: string): Program => ({
  command: [process.execPath, join(root, "dist/contestants", `${name}.js`)],
});

function missing(what: string): never {
  throw new Error(`${what} is not installed; peers/install.sh in @krylov/benchmarks installs it`);
}

export function findProgram(name: string): string | undefined {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

const required = (name: string): string => findProgram(name) ?? missing(name);

const pythons = new Map<string, string | undefined>();

/** The first Python that has this module. The one on the PATH may have the newer version. */
function python(module: string, env: NodeJS.ProcessEnv = {}): string {
  const works = (name: string): boolean =>
    spawnSync(name, ["-c", `import ${module}`], { env: { ...process.env, ...env } }).status === 0;
  if (!pythons.has(module)) pythons.set(module, ["python3", "/usr/bin/python3"].find(works));
  return pythons.get(module) ?? missing(module);
}

/** The Python of peers/install-field.sh. */
export function fieldPython(): string {
  const path = process.env.KRYLOV_FIELD_PYTHON || join(homedir(), "field-env/bin/python");
  if (existsSync(path)) return path;
  throw new Error(`${path} is not installed; peers/install-field.sh installs it`);
}

const ISOLATION = ["unshare", "-rn", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"];
let canIsolate: boolean | undefined;

function isolates(): boolean {
  return (canIsolate ??= spawnSync(ISOLATION[0], [...ISOLATION.slice(1), "true"]).status === 0);
}

/**
 * MPI listens on every interface, whatever it is told. Where the system allows it, a command
 * therefore gets a network of its own, which has only loopback.
 */
export function onLoopback(command: readonly string[]): string[] {
  return [...(isolates() ? ISOLATION : []), ...command];
}

/** Starts one rank per core on this machine. */
function mpirun(ranks: number): string[] {
  const local = "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo --oversubscribe";
  const asRoot = isolates() || process.getuid?.() === 0 ? ["--allow-run-as-root"] : [];
  return onLoopback([required("mpirun"), "-n", String(ranks), ...local.split(" "), ...asRoot]);
}

/** Where Debian keeps petsc4py for real numbers. */
export function petscPath(): string {
  const home = "/usr/lib/petscdir";
  const builds = (existsSync(home) ? readdirSync(home) : []).flatMap((version) =>
    readdirSync(join(home, version)).map((build) => join(home, version, build)),
  );
  return builds
    .filter((build) => build.endsWith("-real"))
    .map((build) => join(build, "lib/python3/dist-packages"))
    .join(delimiter);
}

function petsc(cores: number): Program {
  const env = {
    PYTHONPATH: [process.env.PYTHONPATH, petscPath()].join(delimiter),
    OMP_NUM_THREADS: "1",
    OPENBLAS_NUM_THREADS: "1",
  };
  return { command: [...mpirun(cores), python("petsc4py", env), peer("petsc_peer.py")], env };
}

function eigen(): Program {
  const headers = "/usr/include/eigen3";
  if (!existsSync(headers)) missing("Eigen");
  const hash = createHash("sha256")
    .update(readFileSync(peer("eigen.cpp")))
    .digest("hex");
  const binary = join(cacheFolder, `eigen-${hash.slice(0, 12)}`);
  if (!existsSync(binary)) {
    mkdirSync(cacheFolder, { recursive: true });
    const flags = ["-O3", "-march=native", "-fopenmp", "-DNDEBUG", `-I${headers}`];
    execFileSync(required("g++"), [...flags, peer("eigen.cpp"), "-o", binary]);
  }
  return { command: [binary] };
}

const inFieldPython = (file: string) => (): Program => ({ command: [fieldPython(), peer(file)] });

const programs: Record<string, (cores: number) => Program> = {
  krylov: () => script("krylov"),
  "krylov MPI": (cores) => ({ command: [...mpirun(cores), ...script("ranks").command] }),
  fmin: () => script("fmin"),
  mathjs: () => script("mathjs"),
  Chromium: () => (findProgram("chromium") ? script("chromium") : missing("chromium")),
  SciPy: () => ({ command: [python("scipy"), peer("scipy_peer.py")] }),
  CHOLMOD: inFieldPython("suitesparse_peer.py"),
  UMFPACK: inFieldPython("suitesparse_peer.py"),
  pandas: inFieldPython("tables_peer.py"),
  "SciPy load_npz": inFieldPython("tables_peer.py"),
  PETSc: petsc,
  Eigen: eigen,
  irlba: () => ({ command: [required("Rscript"), peer("irlba.R")] }),
};

/** The program of a library, held to this many cores. Throws if the library is missing. */
export function programOf(library: string, cores: number): Required<Program> {
  const { command, env } = programs[library]?.(cores) ?? missing(library);
  const pinned = findProgram("taskset") ? ["taskset", "-c", `0-${cores - 1}`] : [];
  // Settings that hold OpenBLAS to an older processor would slow the peers.
  const unset = { OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const threads = { OMP_NUM_THREADS: String(cores), OPENBLAS_NUM_THREADS: String(cores) };
  return {
    command: [...pinned, ...command],
    env: { ...process.env, ...unset, ...threads, ...env },
  };
}
