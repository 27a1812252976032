import { KrylovError } from "@krylov/core";
import type { Communicator, KrylovErrorCode, Place } from "@krylov/core";
import { abort } from "./exit.js";
import type { Transport } from "./transport.js";

/** What a message is for. Ranks that disagree on it have taken different paths. */
const TAGS = { reduction: 1, halo: 2, counts: 3, lists: 4 } as const;

const add = (a: number, b: number): number => a + b;

/** Collective operations. Each is made of swaps, so that no rank waits for one that it has not called. */
export class Channel implements Communicator {
  readonly rank: number;
  readonly size: number;
  private readonly transport: Transport;
  private readonly single = new Float64Array(1);
  /** By length: making a buffer would cost more than a short reduction. */
  private readonly buffers = new Map<number, [Float64Array, Float64Array]>();

  constructor(transport: Transport) {
    this.transport = transport;
    this.rank = transport.rank;
    this.size = transport.size;
  }

  /** Starts to swap one message with each peer, and returns the call that waits for the end. */
  swap(
    purpose: keyof typeof TAGS,
    peers: readonly number[],
    sent: readonly Float64Array[],
    received: readonly Float64Array[],
  ): () => void {
    const wait = this.transport.swap(TAGS[purpose], peers, sent, received);
    return () => {
      const stray = wait();
      if (stray !== undefined)
        abort(
          this.transport,
          `rank ${stray} is in another call. All ranks must make the same calls in one order.`,
        );
    };
  }

  sum(values: Float64Array, count: number): void {
    this.reduce(values, count, add);
  }

  max(value: number): number {
    this.single[0] = value;
    this.reduce(this.single, 1, Math.max);
    return this.single[0];
  }

  /** The sum of every rank's number. */
  total(value: number): number {
    this.single[0] = value;
    this.sum(this.single, 1);
    return this.single[0];
  }

  /** Each rank's number, by rank. */
  collect(value: number): number[] {
    const values = new Float64Array(this.size).fill(value, this.rank, this.rank + 1);
    this.sum(values, this.size);
    return Array.from(values);
  }

  /** Sends `lists[r]` to rank r, and returns what each rank sent to this one. */
  allToAll(lists: readonly Float64Array[]): Float64Array[] {
    const others = <T>(all: readonly T[]): T[] => all.filter((_, rank) => rank !== this.rank);
    const peers = others(lists.map((_, rank) => rank));
    const counts = lists.map((list) => Float64Array.of(list.length));
    const coming = lists.map(() => new Float64Array(1));
    this.swap("counts", peers, others(counts), others(coming))();
    const received = coming.map(([count], rank) =>
      rank === this.rank ? lists[rank] : new Float64Array(count),
    );
    this.swap("lists", peers, others(lists), others(received))();
    return received;
  }

  agree<T>(check: () => T): T {
    let outcome: { value: T } | { error: unknown };
    try {
      outcome = { value: check() };
    } catch (error) {
      outcome = { error };
    }
    const first = -this.max("error" in outcome ? -this.rank : -Infinity);
    if (first === Infinity) return (outcome as { value: T }).value;

    const cause = "error" in outcome && first === this.rank ? outcome.error : undefined;
    const { code = "invalid-argument", place = {} } = cause instanceof KrylovError ? cause : {};
    const report = JSON.stringify([
      code,
      cause instanceof Error ? cause.message : String(cause),
      place,
    ]);
    const text = Float64Array.from(first === this.rank ? new TextEncoder().encode(report) : []);
    const agreed = this.allToAll(new Array<Float64Array>(this.size).fill(text))[first];
    const fault = JSON.parse(new TextDecoder().decode(Uint8Array.from(agreed))) as [
      KrylovErrorCode,
      string,
      Place,
    ];
    throw new KrylovError(
      fault[0],
      `On rank ${first}: ${fault[1]}`,
      { ...fault[2], rank: first },
      { cause },
    );
  }

  /** Recursive doubling. Partners combine the same two numbers, so all ranks end with the same bits. */
  private reduce(
    values: Float64Array,
    count: number,
    combine: (a: number, b: number) => number,
  ): void {
    const { rank, size, buffers } = this;
    if (size === 1 || count === 0) return;
    let pair = buffers.get(count);
    if (!pair) buffers.set(count, (pair = [new Float64Array(count), new Float64Array(count)]));
    const [mine, theirs] = pair;
    const meet = (peer: number, merge: (a: number, b: number) => number): void => {
      for (let j = 0; j < count; j++) mine[j] = values[j];
      this.swap("reduction", [peer], [mine], [theirs])();
      for (let j = 0; j < count; j++) values[j] = merge(mine[j], theirs[j]);
    };

    // Ranks beyond the largest power of two hand their numbers in first, and fetch the result last.
    const inner = 1 << (31 - Math.clz32(size));
    const partner = rank ^ inner;
    if (partner < size) meet(partner, combine);
    if (rank < inner) for (let bit = 1; bit < inner; bit *= 2) meet(rank ^ bit, combine);
    if (partner < size) meet(partner, rank < inner ? (own) => own : (_, result) => result);
  }
}
