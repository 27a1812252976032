import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { findProgram } from "../../../test/support/environment.js";

const ompiInfo = findProgram("ompi_info");
export const mpirun = ompiInfo && findProgram("mpirun");
const hasUcx =
  process.env.KRYLOV_REQUIRE_ALL ||
  (ompiInfo && spawnSync(ompiInfo, ["--param", "pml", "ucx"]).stdout.includes("pml: ucx"));
const hydra = findProgram("mpiexec.hydra");

// Both launchers listen on every interface, whatever they are told. Where the system allows it, a
// job therefore gets a network of its own, which has only loopback.
const isolation = ["unshare", "-rn", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"];
const isolated = spawnSync(isolation[0], [...isolation.slice(1), "true"]).status === 0;

const words = (text) => text.trim().split(/\s+/);
const asRoot = isolated || process.getuid?.() === 0 ? "--allow-run-as-root" : "";
// Idle ranks yield, since other tests may need the cores.
const openMpi = (flags) =>
  mpirun && [
    mpirun,
    ...words(`${flags} --mca btl self,vader --mca oob_tcp_if_include lo --oversubscribe
      --bind-to none --mca mpi_yield_when_idle 1 ${asRoot}`),
  ];

/** The commands for Open MPI over shared memory and over UCX, and for MPICH, where installed. */
export const launchers = {
  shared: openMpi("--mca pml ob1"),
  ucx:
    hasUcx && openMpi("-x UCX_TLS --mca pml ucx --mca pml_ucx_tls any --mca pml_ucx_devices any"),
  mpich: hydra && [hydra, ...words("-launcher fork -iface lo -hosts 127.0.0.1")],
};

/** The words that start a launcher, in a network of its own where that is allowed. */
export const commandOf = (launcher) => [...(isolated ? isolation : []), ...launchers[launcher]];

export const pathOf = (program) => fileURLToPath(new URL(program, import.meta.url));

/**
 * Runs a program on the built packages. `job` is a number of ranks for Open MPI, or
 * `{ ranks, launcher, env }`. `lines` holds what the program printed, parsed as JSON.
 * KRYLOV_TEST_MPI names the launcher of the jobs that state none.
 */
export function launch(job, program, ...args) {
  const { ranks = job, launcher = process.env.KRYLOV_TEST_MPI ?? "shared", env } = job;
  const [command, ...rest] = [
    ...commandOf(launcher),
    ...["-n", String(ranks), process.execPath, pathOf(program), ...args],
  ];
  const { status, stdout, stderr, error } = spawnSync(command, rest, {
    encoding: "utf8",
    env: { ...process.env, UCX_TLS: "sm,self", ...env },
    timeout: 110_000,
    maxBuffer: 2 ** 28,
  });
  if (error) throw error;
  const lines = stdout.split("\n").filter((line) => line.startsWith("{"));
  return { status, stdout, stderr, lines: lines.map((line) => JSON.parse(line)) };
}
