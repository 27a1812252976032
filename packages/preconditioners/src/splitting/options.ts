import { KrylovError } from "@krylov/core";
import type { OptionSpec, OptionSpecs } from "@krylov/core";

/** How the unknowns are cut into consecutive blocks. */
export interface BlockOptions {
  /** The unknowns in each block; the last may have fewer. On an n×n grid, n gives lines. */
  blockSize: number;
  /** In place of `blockSize`, the first unknown of each block, rising from 0. */
  blockStarts?: ArrayLike<number>;
}

export const omegaOption: OptionSpec = {
  type: "number",
  above: 0,
  below: 2,
  default: 1,
  summary: "The relaxation factor ω.",
};

export function blockOptions(blockSize: number): OptionSpecs<BlockOptions> {
  return {
    blockSize: {
      type: "integer",
      min: 1,
      default: blockSize,
      summary: "The consecutive unknowns in a block: on a grid, n for lines and n² for planes.",
    },
    blockStarts: {
      type: "vector",
      summary: "In place of blockSize, the first unknown of each block, rising from 0.",
    },
  };
}

/** The block of each of `size` unknowns. */
export function blocksOf(
  owner: string,
  size: number,
  { blockSize, blockStarts }: BlockOptions,
): Int32Array {
  const blocks = new Int32Array(size);
  if (!blockStarts) return blocks.map((_, i) => i / blockSize);
  const starts = Array.from(blockStarts);
  if (starts.length === 0 || starts[starts.length - 1] !== size) starts.push(size);
  const rising = starts.every((s, b) => Number.isInteger(s) && (b ? s > starts[b - 1] : s === 0));
  if (!rising) {
    const message = `The option blockStarts of ${owner} must rise from 0 and stay below ${size}.`;
    throw new KrylovError("invalid-option", message, { option: "blockStarts" });
  }
  for (let b = 1; b < starts.length; b++) blocks.fill(b - 1, starts[b - 1], starts[b]);
  return blocks;
}

export function countBlocks(blocks: Int32Array): number {
  return (blocks.at(-1) ?? -1) + 1;
}
