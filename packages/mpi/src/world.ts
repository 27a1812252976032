import { configure, KrylovError } from "@krylov/core";
import type { Field, Share } from "@krylov/core";
import { checkLength, checkVector, widthOf } from "@krylov/core/internal";
import { Channel } from "./channel.js";
import { guardExit } from "./exit.js";
import { connect } from "./transport.js";

/** The ranks of a job. Every rank must call `sum`, `max`, `scatter` and `gather` together. */
export interface World {
  /** This process's number, from 0. */
  readonly rank: number;
  /** The number of ranks. */
  readonly size: number;
  /** This rank's part of n items that are split evenly. */
  share(n: number): Share;
  /** The sum of every rank's `value`. */
  sum(value: number): number;
  /** The largest of every rank's `value`. */
  max(value: number): number;
  /** Deals rank 0's vector out in order, `count` entries to this rank. The others pass no vector. */
  scatter(whole: ArrayLike<number> | undefined, count: number, field?: Field): Float64Array;
  /** Joins the ranks' parts in order. Rank 0 gets the whole vector, and the others an empty one. */
  gather(part: ArrayLike<number>): Float64Array;
}

let channel: Channel | undefined;

/** The job's one channel. The first call starts MPI. */
export function worldChannel(): Channel {
  if (channel) return channel;
  const transport = connect();
  if (transport.isStarted) guardExit(transport);
  configure({ threads: Math.min(configure().threads, transport.threads) });
  return (channel = new Channel(transport));
}

export function checkCount(count: number, argument: string): void {
  if (Number.isInteger(count) && count >= 0) return;
  throw new KrylovError("invalid-argument", `${argument} must be a count, not ${count}.`, {
    argument,
  });
}

export function evenShare({ rank, size }: Channel, n: number): Share {
  checkCount(n, "n");
  const offset = Math.floor((n * rank) / size);
  return { offset, count: Math.floor((n * (rank + 1)) / size) - offset };
}

/** Where each rank's part begins if this one holds `count` items, and last the total. */
export function offsetsOf(channel: Channel, count: number): number[] {
  let total = 0;
  return [0, ...channel.collect(count).map((share) => (total += share))];
}

export function concatenate(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((offset, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}

/**
 * Starts MPI, once, and gives the ranks of this job. A program that `mpirun` did not start has one
 * rank. MPI ends with the program; an uncaught exception on any rank ends the whole job.
 *
 * @example
 * const { rank, size } = startMpi();
 */
export function startMpi(): World {
  const channel = worldChannel();
  const { rank, size } = channel;
  const lists = (list: (to: number) => Float64Array): Float64Array[] =>
    channel.allToAll(Array.from({ length: size }, (_, to) => list(to)));
  return {
    rank,
    size,
    share: (n) => evenShare(channel, n),
    sum: (value) => channel.collect(value).reduce((sum, share) => sum + share),
    max: (value) => channel.max(value),
    scatter(whole, count, field) {
      channel.agree(() => checkCount(count, "count"));
      const offsets = offsetsOf(channel, count);
      const source = channel.agree(() => {
        if (rank !== 0) return new Float64Array();
        checkVector(whole, "whole", offsets[size], field);
        return new Float64Array(whole);
      });
      const width = widthOf(field);
      return lists((to) =>
        source.subarray(width * offsets[to], width * offsets[to + 1]),
      )[0].slice();
    },
    gather(part) {
      channel.agree(() => checkLength(part, "part", part?.length));
      return concatenate(lists((to) => new Float64Array(to === 0 ? part : [])));
    },
  };
}
