import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";

/** How to start a library's contestant. */
export interface Program {
  readonly command: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
}

const root = join(import.meta.dirname, "../..");
const peer = (file: string): string => join(root, "peers", file);
const script = (name: string): Program => ({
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

/** Starts one rank per core on this machine. */
function mpirun(ranks: number): string[] {
  const local = "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo --oversubscribe";
  const asRoot = process.getuid?.() === 0 ? ["--allow-run-as-root"] : [];
  return [required("mpirun"), "-n", String(ranks), ...local.split(" "), ...asRoot];
}

function petsc(cores: number): Program {
  const home = "/usr/lib/petscdir";
  const builds = (existsSync(home) ? readdirSync(home) : []).flatMap((version) =>
    readdirSync(join(home, version)).map((build) => join(home, version, build)),
  );
  const paths = builds
    .filter((build) => build.endsWith("-real"))
    .map((build) => join(build, "lib/python3/dist-packages"));
  const env = {
    PYTHONPATH: [process.env.PYTHONPATH, ...paths].join(delimiter),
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
  const cache = join(root, "node_modules/.cache");
  const binary = join(cache, `eigen-${hash.slice(0, 12)}`);
  if (!existsSync(binary)) {
    mkdirSync(cache, { recursive: true });
    const flags = ["-O3", "-march=native", "-fopenmp", "-DNDEBUG", `-I${headers}`];
    execFileSync(required("g++"), [...flags, peer("eigen.cpp"), "-o", binary]);
  }
  return { command: [binary] };
}

const programs: Record<string, (cores: number) => Program> = {
  krylov: () => script("krylov"),
  "krylov MPI": (cores) => ({ command: [...mpirun(cores), ...script("ranks").command] }),
  fmin: () => script("fmin"),
  mathjs: () => script("mathjs"),
  Chromium: () => (findProgram("chromium") ? script("chromium") : missing("chromium")),
  SciPy: () => ({ command: [python("scipy"), peer("scipy_peer.py")] }),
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
