// The default calls and the best peer on the field problems. Neither side is pinned to a core: each
// has one thread, and the peers are charged only their processor time.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Measurement, Trial } from "@krylov/core";
import type { FieldProblems } from "./field-problems.js";
import { fieldPython, onLoopback, peer, petscPath, script } from "./programs.js";

/** A call that takes longer than this many seconds has not solved its problem. */
const CAP = 20;
/** A residual of 1e-8, with room for the rounding in recomputing it. */
const SYSTEM_ERROR = 1.01e-8;
const JOB_ERROR = 1e-5;

/** The names in reports of the peers in peers/field. */
const PEERS: Record<string, string> = {
  cholmod: "CHOLMOD",
  umfpack: "UMFPACK",
  klu: "KLU",
  pyamg: "PyAMG",
  jacobi: "SciPy Jacobi",
  "petsc-mumps": "MUMPS",
  "petsc-hypre": "hypre",
  "petsc-ilu": "PETSc ICC/ILU",
  "petsc-jacobi": "PETSc Jacobi",
  eigsh: "ARPACK",
  eigs: "ARPACK",
  svds: "ARPACK",
  arpack: "ARPACK",
  eigsh_sigma: "ARPACK + SuperLU",
  eigsh_cholmod: "ARPACK + CHOLMOD",
  factor_eigsh: "ARPACK + factors",
  propack: "PROPACK",
  sklearn: "scikit-learn",
  covariance: "scikit-learn",
  scaled_lsmr: "SciPy LSMR",
  numpy: "LAPACK SVD",
  svd: "LAPACK SVD",
  scaled_qr: "LAPACK QR",
  gcv_stop: "SciPy CGLS",
};

/** What a contestant prints. In JSON, an error that is not finite is null. */
export interface FieldRun extends Partial<Measurement> {
  readonly converged?: boolean;
  readonly error?: number | null;
}

export function verdictOf({ converged, error }: FieldRun, allowed: number): Measurement["verdict"] {
  if (!converged) return "unsolved";
  return (error ?? NaN) <= allowed ? "right" : "wrong";
}

/** The lines of JSON that a program prints. One that is stopped at its limit gives none. */
function records<T>([command, ...words]: readonly string[], timeout?: number): T[] {
  const env = { ...process.env, PETSC_PYTHON: `env PYTHONPATH=${petscPath()} /usr/bin/python3` };
  const options = { env, timeout, killSignal: "SIGKILL", encoding: "utf8" } as const;
  const { stdout, stderr, status } = spawnSync(command, words, options);
  if (status && !stdout) throw new Error(stderr);
  const lines = stdout.split("\n").filter((line) => line.startsWith("{"));
  return lines.map((line) => JSON.parse(line) as T);
}

/** The faster of two new processes, unless the first is slow. */
function ourSystem(words: readonly string[]): FieldRun {
  const limited = ["sh", "-c", `ulimit -t ${CAP + 1}; exec "$@"`, "sh"];
  const run = (): FieldRun =>
    records<FieldRun>([...limited, ...script("field-system").command, ...words])[0] ?? {};
  const first = run();
  if (first.seconds === undefined || first.seconds >= 3) return first;
  const second = run();
  return (second.seconds ?? Infinity) < first.seconds ? second : first;
}

function ours(isSystem: boolean, words: readonly string[], allowed: number): Partial<Measurement> {
  let run: FieldRun;
  try {
    run = isSystem
      ? ourSystem(words)
      : (records<FieldRun>([...script("field-job").command, ...words], 1000 * CAP)[0] ?? {});
  } catch (error) {
    const { message } = error as Error;
    return { verdict: "unsolved", fault: /^\S*Error\b.*/m.exec(message)?.[0] ?? message };
  }
  const { converged, error, ...figures } = run;
  const verdict = verdictOf(run, allowed);
  const fault = {
    right: undefined,
    wrong: `converged with an error of ${error?.toExponential(1)}`,
    unsolved: converged === false ? "did not converge" : `took over ${CAP} s`,
  }[verdict ?? "unsolved"];
  const accuracy = isSystem
    ? { residual: error ?? undefined }
    : { details: { ...figures.details, error: error ?? NaN } };
  return { ...figures, ...accuracy, verdict, fault };
}

interface PeerRun {
  readonly peer: string;
  readonly seconds: number;
  readonly error?: number;
  readonly megabytes?: number | null;
}

function systemPeer(folder: string, name: string): PeerRun | undefined {
  const command = [fieldPython(), peer("field/systems_peers.py"), join(folder, `${name}.npz`)];
  // PETSc starts MPI, which listens for connections even without a launcher.
  const [{ best, seconds }] = records<{ best: string | null; seconds: Record<string, number> }>(
    onLoopback(command),
  );
  return best ? { peer: best, seconds: seconds[best] } : undefined;
}

function jobPeer(folder: string, name: string, allowed: number): PeerRun | undefined {
  return records<PeerRun>([fieldPython(), peer("field/jobs_peers.py"), folder, name, "--cap=15"])
    .filter(({ error }) => (error ?? NaN) <= allowed)
    .sort((a, b) => a.seconds - b.seconds)[0];
}

/** A noisy job may have 1.25 times the error of the best step of CGLS. */
function allowedError(folder: string, name: string): number {
  const card = readFileSync(join(folder, `${name}.json`), "utf8");
  const { best } = JSON.parse(card) as { best?: number };
  return best ? 1.25 * best : JOB_ERROR;
}

/** Runs the job `"field"`. For any library but krylov, it gives the fastest peer that is right. */
export function raceField(trial: Trial, problems: FieldProblems, library: string): Measurement {
  const { name, problem } = trial.input;
  const isSystem = problem === "field/systems";
  const folder = problems.folderOf(isSystem ? "systems" : "jobs", name);
  const allowed = isSystem ? SYSTEM_ERROR : allowedError(folder, name);
  const blank = { ...trial, seconds: NaN, spread: NaN };
  if (trial.library === "krylov")
    return { ...blank, ...ours(isSystem, [library, folder, name], allowed) };

  const best = isSystem ? systemPeer(folder, name) : jobPeer(folder, name, allowed);
  if (!best) return { ...blank, fault: "no peer was right in time" };
  const { seconds, megabytes } = best;
  const details = typeof megabytes === "number" ? { addedBytes: megabytes * 2 ** 20 } : undefined;
  return { ...blank, library: PEERS[best.peer] ?? best.peer, seconds, verdict: "right", details };
}
