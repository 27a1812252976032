import { KrylovError } from "@krylov/kernels";

/** The seed that is used unless one is given. */
export const DEFAULT_SEED = 1;

function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  word = Math.imul(word ^ (word >>> 15), 0x846ca68b);
  return word ^ (word >>> 16);
}

/** Number `index` of the stream `seed`, uniform on (0, 1). Any process can compute any of them. */
export function randomAt(seed: number, index: number): number {
  const key = mix(seed + 0x9e3779b9);
  const word = mix(mix(index ^ key) + key + Math.floor(index / 2 ** 32));
  return ((word >>> 0) + 0.5) / 2 ** 32;
}

/** A seeded stream of random numbers. */
export interface Random {
  /** Uniform on (0, 1). */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
  /** A whole number from 0 to `count` − 1. */
  integer(count: number): number;
}

/** Random numbers that are the same on every run. */
export function createRandom(seed: number = DEFAULT_SEED): Random {
  if (typeof seed !== "number" || !Number.isFinite(seed))
    throw new KrylovError("invalid-argument", "seed must be a number.", { argument: "seed" });
  let index = 0;
  const uniform = (): number => randomAt(seed, index++);
  return {
    uniform,
    normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
    integer: (count) => Math.floor(uniform() * count),
  };
}
