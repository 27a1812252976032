import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { findProgram } from "../../../test/support/environment.js";

export const mpirun = findProgram("mpirun");

// Idle ranks yield, since there may be more of them than cores.
const flags = `--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo --oversubscribe
  --mca mpi_yield_when_idle 1 ${process.getuid?.() === 0 ? "--allow-run-as-root" : ""}`;

export const pathOf = (program) => fileURLToPath(new URL(program, import.meta.url));

/** Runs a program on the built packages. `lines` holds what it printed, parsed as JSON. */
export function launch(ranks, program, ...args) {
  const command = [
    "-n",
    String(ranks),
    ...flags.trim().split(/\s+/),
    process.execPath,
    pathOf(program),
    ...args,
  ];
  const { status, stdout, stderr, error } = spawnSync(mpirun, command, {
    encoding: "utf8",
    timeout: 90_000,
    maxBuffer: 2 ** 28,
  });
  if (error) throw error;
  const lines = stdout.split("\n").filter((line) => line.startsWith("{"));
  return { status, stderr, lines: lines.map((line) => JSON.parse(line)) };
}
