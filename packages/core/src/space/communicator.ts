/** The processes that share the entries of vectors. All of them make the same calls in one order. */
export interface Communicator {
  /** Replaces the first `count` numbers by their sums over all processes, the same bits on each. */
  sum(values: Float64Array, count: number): void;
  /** The largest `value` of any process, or NaN if one of them is. */
  max(value: number): number;
  /** Runs a check that talks to no other process. If it fails on one, it fails alike on all. */
  agree<T>(check: () => T): T;
}

/** The entries of a vector that one process holds. */
export interface Share {
  /** The index of its first entry in the whole vector. */
  readonly offset: number;
  readonly count: number;
}

/** How the vectors of an operator are split across processes. */
export interface Distribution {
  readonly communicator: Communicator;
  /** This process's share of A·x. */
  readonly rows: Share;
  /** This process's share of x. */
  readonly cols: Share;
}

/** One process that holds everything. */
export const alone: Communicator = {
  sum: () => undefined,
  max: (value) => value,
  agree: (check) => check(),
};
