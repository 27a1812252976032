import { KrylovError } from "@krylov/core";
import koffi from "koffi";

/** Memory that MPI reads or writes in place. */
export type Message = Float64Array | Int32Array | Uint8Array;

const ANY = -1;
/** The 32-bit words of Open MPI's `MPI_Status`, which begins with the source and the tag. */
const STATUS_WORDS = 6;
const NAMES = ["libmpi.so.40", "libmpi.40.dylib", "libmpi.so", "libmpi.dylib"];
const ADVICE =
  "Install Open MPI (Debian and Ubuntu: apt install openmpi-bin), or name its libmpi in KRYLOV_MPI_LIBRARY.";

type Library = ReturnType<typeof koffi.load>;

function load(): Library {
  const names = process.env.KRYLOV_MPI_LIBRARY ? [process.env.KRYLOV_MPI_LIBRARY] : NAMES;
  for (const name of names) {
    try {
      // Open MPI's components look its symbols up globally.
      return koffi.load(name, { global: true });
    } catch {
      // Try the next name.
    }
  }
  throw new KrylovError(
    "unavailable",
    `No MPI library was found as ${names.join(", ")}. ${ADVICE}`,
  );
}

/** Open MPI's handles are symbols. Other libraries use constants, so they fail here. */
function handle(library: Library, name: string): unknown {
  try {
    return library.symbol(name, "char");
  } catch (cause) {
    throw new KrylovError(
      "unavailable",
      `This MPI library is not Open MPI. ${ADVICE}`,
      {},
      { cause },
    );
  }
}

/** Without a launcher there is one rank, and MPI need not start. */
function isLaunched(): boolean {
  const { OMPI_COMM_WORLD_SIZE, PMIX_RANK, PMI_RANK } = process.env;
  if (OMPI_COMM_WORLD_SIZE ?? PMIX_RANK) return true;
  if (PMI_RANK === undefined) return false;
  throw new KrylovError(
    "unavailable",
    `The mpirun that started this program is not Open MPI's. ${ADVICE}`,
  );
}

/** The few calls of MPI that everything else is made of. MPI itself ends the job if one fails. */
export interface Transport {
  readonly rank: number;
  readonly size: number;
  readonly isStarted: boolean;
  /**
   * Starts to swap one message with each peer, and returns the call that waits for the end. That
   * call tells of a peer that answered with another tag.
   */
  swap(
    tag: number,
    peers: readonly number[],
    sent: readonly Message[],
    received: readonly Message[],
  ): () => number | undefined;
  /** Announces that this rank has ended, and returns a call that tells whether all have. */
  leave(): () => boolean;
  /** A rank whose message has not been received, if there is one. */
  caller(): number | undefined;
  finalize(): void;
  abort(code: number): void;
}

export function connect(): Transport {
  const library = load();
  const world = handle(library, "ompi_mpi_comm_world");
  const byte = handle(library, "ompi_mpi_byte");
  const bind = (name: string, parameters: string): ((...args: unknown[]) => number) =>
    library.func(
      `MPI_${name}`,
      "int",
      [...parameters].map((type) => (type === "p" ? "void *" : "int")),
    );
  const [send, receive] = [bind("Isend", "pipiipp"), bind("Irecv", "pipiipp")];
  const [waitAll, test, probe] = [
    bind("Waitall", "ipp"),
    bind("Test", "ppp"),
    bind("Iprobe", "iippp"),
  ];

  const isStarted = isLaunched();
  if (isStarted) bind("Init", "pp")(null, null);
  const answer = new Int32Array(1);
  const ask = (name: string, alone: number): number => {
    if (!isStarted) return alone;
    bind(name, "pp")(world, answer);
    return answer[0];
  };
  const [rank, size] = [ask("Comm_rank", 0), ask("Comm_size", 1)];
  const requests = new BigUint64Array(2 * size);
  const slots = Array.from(requests, (_, k) => requests.subarray(k));
  const statuses = new Int32Array(2 * size * STATUS_WORDS);

  return {
    rank,
    size,
    isStarted,
    swap(tag, peers, sent, received) {
      const count = peers.length;
      peers.forEach((peer, k) => {
        receive(received[k], received[k].byteLength, byte, peer, ANY, world, slots[k]);
        send(sent[k], sent[k].byteLength, byte, peer, tag, world, slots[count + k]);
      });
      return () => {
        if (count > 0) waitAll(2 * count, requests, statuses);
        return peers.find((_, k) => statuses[k * STATUS_WORDS + 1] !== tag);
      };
    },
    leave() {
      bind("Ibarrier", "pp")(world, requests);
      return () => test(requests, answer, statuses) === 0 && answer[0] !== 0;
    },
    caller: () =>
      probe(ANY, ANY, world, answer, statuses) === 0 && answer[0] ? statuses[0] : undefined,
    finalize: () => void bind("Finalize", "")(),
    abort: (code) => void bind("Abort", "pi")(world, code),
  };
}
