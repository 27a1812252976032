/** What a parallel launcher has told a process about its job. */
export interface Launch {
  /**
   * How the processes find each other: through Open MPI's `mpirun`, through PMIx, or through the PMI
   * of MPICH's launchers. `"none"` stands for tasks that Slurm started with none of these.
   */
  readonly protocol: "open-mpi" | "pmix" | "pmi" | "none";
  readonly rank: number;
  /** The job has at least this many processes. Not every launcher states the number. */
  readonly leastSize: number;
}

/** Reads a launcher's environment variables. A process that was started alone has no launch. */
export function launchOf(env: Readonly<Record<string, string | undefined>>): Launch | undefined {
  const launch = (protocol: Launch["protocol"], rank?: string, size?: string): Launch => ({
    protocol,
    rank: Number(rank) || 0,
    leastSize: Math.max(Number(size) || 1, (Number(rank) || 0) + 1),
  });
  if (env.OMPI_COMM_WORLD_SIZE)
    return launch("open-mpi", env.OMPI_COMM_WORLD_RANK, env.OMPI_COMM_WORLD_SIZE);
  // SLURM_NTASKS is also set for a batch script, which is one process. This one is set by srun.
  const tasks = env.SLURM_STEP_NUM_TASKS;
  if (env.PMIX_RANK) return launch("pmix", env.PMIX_RANK, env.PMI_SIZE ?? tasks);
  const pmiRank = env.PMI_RANK ?? env.PMI_ID;
  if (pmiRank) return launch("pmi", pmiRank, env.PMI_SIZE);
  // With this variable, Intel MPI asks Slurm itself.
  const task = launch(env.I_MPI_PMI_LIBRARY ? "pmi" : "none", env.SLURM_PROCID, tasks);
  return task.leastSize > 1 ? task : undefined;
}
