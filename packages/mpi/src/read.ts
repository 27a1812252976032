import type { ReadOptions } from "@krylov/io";
import { readRows } from "@krylov/io/internal";
import { distributeRows } from "./distribute.js";
import type { DistributedMatrix } from "./matrix.js";
import { evenShare, worldChannel } from "./world.js";

/**
 * Reads one matrix across the ranks, with its rows split evenly. Each rank streams a Matrix Market
 * file, gzipped or not, and keeps only its own rows. A file of another format is read whole and cut.
 *
 * @example
 * const A = await readDistributedMatrix("stiffness.mtx.gz");
 */
export async function readDistributedMatrix(
  path: string | URL,
  options?: ReadOptions,
): Promise<DistributedMatrix> {
  const channel = worldChannel();
  const ownRange = (rows: number): [number, number] => {
    const { offset, count } = evenShare(channel, rows);
    return [offset, offset + count];
  };
  const [outcome] = await Promise.allSettled([readRows(path, ownRange, options)]);
  const rows = channel.agree(() => {
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value.A;
  });
  return distributeRows(rows);
}
