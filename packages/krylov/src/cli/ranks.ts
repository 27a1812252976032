import { KrylovError } from "@krylov/core";
import { launchOf } from "@krylov/core/internal";

/** These only print a description, so running them on every rank wastes little and harms nothing. */
const HARMLESS = ["info", "list"];

/** Under `mpirun` or `srun`, every rank would do the whole job and write the same files. */
export function refuseRanks(command: string, env: NodeJS.ProcessEnv): void {
  const size = launchOf(env)?.leastSize ?? 1;
  if (size === 1 || HARMLESS.includes(command) || env.KRYLOV_EACH_RANK) return;
  throw new KrylovError(
    "unsupported",
    `${command} does not split its work across ranks, so each would do all of it. Run it without a launcher, or write a program with @krylov/mpi. If each rank has a problem of its own, set KRYLOV_EACH_RANK=1.`,
  );
}
