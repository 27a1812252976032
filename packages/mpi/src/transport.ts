import { cpus } from "node:os";
import { KrylovError } from "@krylov/core";
import { launchOf } from "@krylov/core/internal";
import type { Launch } from "@krylov/core/internal";
import { loadLibrary } from "./library.js";
import type { Library } from "./library.js";

const ANY_TAG = -1;
const THREAD_FUNNELED = 1;
/** With more ranks than cores, a rank asks this often for its messages before it starts to sleep. */
const POLLS = 20;
const NAP_MILLISECONDS = 0.02;

const neverSignalled = /* @__PURE__ */ new Int32Array(new SharedArrayBuffer(4));

export function sleep(milliseconds: number): void {
  Atomics.wait(neverSignalled, 0, 0, milliseconds);
}

/** The few calls of MPI that everything else is made of. MPI itself ends the job if one fails. */
export interface Transport {
  readonly rank: number;
  readonly size: number;
  readonly isStarted: boolean;
  /** The threads that this rank may run: its share of the machine's cores, if MPI allows threads. */
  readonly threads: number;
  /**
   * Starts to swap one message with each peer, and returns the call that waits for the end. That
   * call tells of a peer that answered with another tag. MPI reads and writes the arrays in place.
   */
  swap(
    tag: number,
    peers: readonly number[],
    sent: readonly Float64Array[],
    received: readonly Float64Array[],
  ): () => number | undefined;
  /** Announces that this rank has ended, and returns a call that tells whether all have. */
  leave(): () => boolean;
  /** A rank whose message has not been received, if there is one. */
  caller(): number | undefined;
  finalize(): void;
  abort(code: number): void;
}

interface Membership {
  readonly rank: number;
  readonly size: number;
  /** The ranks on this machine, this one included. */
  readonly localSize: number;
  readonly allowsThreads: boolean;
}

/** Without a launcher there is one rank, and MPI need not start. */
const ALONE: Membership = { rank: 0, size: 1, localSize: 1, allowsThreads: true };

const SLURM_ADVICE = "Use srun --mpi=pmix for Open MPI, srun --mpi=pmi2 for MPICH, or mpirun.";

function join(library: Library, launch: Launch): Membership {
  const { bind, world } = library;
  const answer = new Int32Array(1);
  const ask = (name: string, communicator: unknown): number => {
    bind(name, "hp")(communicator, answer);
    return answer[0];
  };
  // The kernels run threads, but only this one calls MPI.
  bind("Init_thread", "ppip")(null, null, THREAD_FUNNELED, answer);
  const allowsThreads = answer[0] >= THREAD_FUNNELED;
  const [rank, size] = [ask("Comm_rank", world), ask("Comm_size", world)];
  if (size === 1 && launch.leastSize > 1) {
    bind("Finalize", "")();
    const message = `This process is one of ${launch.leastSize} or more, but the ${library.name} library finds no other. The launcher belongs to another MPI: name its libmpi in KRYLOV_MPI_LIBRARY. Under Slurm: ${SLURM_ADVICE}`;
    throw new KrylovError("unavailable", message);
  }
  const machine = new library.Handles(1);
  bind("Comm_split_type", "hiihp")(world, library.sharedMemoryType, 0, library.noInfo, machine);
  const localSize = ask("Comm_size", machine[0]);
  bind("Comm_free", "p")(machine);
  return { rank, size, localSize, allowsThreads };
}

/** Starts MPI. A process can do so only once. */
export function connect(): Transport {
  const launch = launchOf(process.env);
  if (launch?.protocol === "none") {
    const message = `Slurm started several tasks without PMIx or PMI, so each would run alone. ${SLURM_ADVICE}`;
    throw new KrylovError("unavailable", message);
  }
  const library = loadLibrary(launch);
  const { bind, world, double, status } = library;
  const { rank, size, localSize, allowsThreads } = launch ? join(library, launch) : ALONE;
  const cores = Math.floor(Math.max(1, cpus().length) / localSize);

  const [send, receive] = [bind("Isend", "pihiihp"), bind("Irecv", "pihiihp")];
  const [waitAll, testAll] = [bind("Waitall", "ipp"), bind("Testall", "ippp")];
  const probe = bind("Iprobe", "iihpp");
  const requests = new library.Handles(2 * size);
  const slots = Array.from({ length: 2 * size }, (_, k) => requests.subarray(k));
  const statuses = new Int32Array(2 * size * status.words);
  const flag = new Int32Array(1);
  const areDone = (count: number): boolean =>
    testAll(count, requests, flag, statuses) === 0 && flag[0] !== 0;
  const wait = (count: number): void => {
    if (cores > 0) return void waitAll(count, requests, statuses);
    // MPI spins while it waits, and would keep the core from the rank that it waits for.
    for (let polls = 0; !areDone(count); polls++) if (polls >= POLLS) sleep(NAP_MILLISECONDS);
  };

  return {
    rank,
    size,
    isStarted: launch !== undefined,
    threads: allowsThreads ? Math.max(1, cores) : 1,
    swap(tag, peers, sent, received) {
      const count = peers.length;
      peers.forEach((peer, k) => {
        receive(received[k], received[k].length, double, peer, ANY_TAG, world, slots[k]);
        send(sent[k], sent[k].length, double, peer, tag, world, slots[count + k]);
      });
      return () => {
        if (count > 0) wait(2 * count);
        return peers.find((_, k) => statuses[k * status.words + status.tag] !== tag);
      };
    },
    leave() {
      bind("Ibarrier", "hp")(world, requests);
      return () => areDone(1);
    },
    caller: () =>
      probe(library.anySource, ANY_TAG, world, flag, statuses) === 0 && flag[0]
        ? statuses[status.source]
        : undefined,
    finalize: () => void bind("Finalize", "")(),
    abort: (code) => void bind("Abort", "hi")(world, code),
  };
}
