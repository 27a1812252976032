import { eigenvectorsFor, nullVector } from "@krylov/processes/internal";
import type { StoredProcess } from "@krylov/processes/internal";
import { candidates, stepsOf, valuesAt } from "./ritz.js";
import { select } from "./selection.js";
import type { Task } from "./task.js";

/** Beyond this condition number of B, one-sided reorthogonalization and harmonic restarts fail. */
const ILL_CONDITIONED = 2 ** 26;

/** Makes a bidiagonalization two-sided if B is ill-conditioned, and tells whether it is. */
export function guardConditioning(process: StoredProcess): boolean {
  if (process.period === 1) return false;
  const [least, most] = valuesAt(process, [0, -1]);
  if (most.value < ILL_CONDITIONED * least.value) return false;
  if (process.reorthogonalization === "one-sided") process.reorthogonalization = "full";
  return true;
}

/**
 * Cuts the basis back to `keep` Ritz vectors. At an odd order of a bidiagonalization the projected
 * matrix is [B, βe], and its singular vectors and null vector span the harmonic Ritz vectors.
 */
export function restart(task: Task, process: StoredProcess, keep: number): void {
  const size = Math.min(keep, stepsOf(process) - 1);
  const values = select(candidates(process, task.which, size), task.which, size);
  const extra = process.order % process.period === 1 ? [nullVector(process)] : [];
  const shifts = values.map(({ value }) => value);
  process.restart([...eigenvectorsFor(process, shifts, Infinity, extra), ...extra]);
}
