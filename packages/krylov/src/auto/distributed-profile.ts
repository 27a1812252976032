import type { Communicator, CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";

/** What one pass over the rows of a distributed square matrix tells. It is the same on every rank. */
export interface DistributedProfile {
  readonly entries: number;
  /** 1 or −1 if the diagonal has that sign in every row with entries, else 0. */
  readonly sign: number;
  /** Some row has entries, but a diagonal that is zero or missing. */
  readonly hasZeroDiagonal: boolean;
  /** The largest ratio of a row's other entries, summed, to its diagonal. */
  readonly dominance: number;
  /** Nearly all of A is in rows that sum to about zero, as in a discrete diffusion problem. */
  readonly isDiffusive: boolean;
}

/** `rows` has this rank's own columns first. All ranks call it. */
export function distributedProfile(rows: CsrData, communicator: Communicator): DistributedProfile {
  const { rowPointers, columnIndices, values } = rows;
  const isReal = widthOf(rows.field) === 1;
  let [positive, negative, balanced, dominance] = [0, 0, 0, 0];
  for (let i = 0; i < rows.rows; i++) {
    let diagonal = 0;
    let others = 0;
    let sum = 0;
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
      const re = isReal ? values[k] : values[2 * k];
      const size = isReal ? Math.abs(re) : Math.hypot(re, values[2 * k + 1]);
      sum += re;
      if (columnIndices[k] !== i) others += size;
      else diagonal = re < 0 ? -size : size;
    }
    if (diagonal > 0) positive++;
    if (diagonal < 0) negative++;
    if (others === 0) continue;
    const size = Math.abs(diagonal);
    dominance = Math.max(dominance, others / size);
    // Elasticity and fourth-order problems also have zero row sums, but far larger entries.
    if (Math.abs(sum) <= 0.1 * size && others <= 1.5 * size)
      balanced += rowPointers[i + 1] - rowPointers[i];
  }

  const totals = Float64Array.of(positive, negative, balanced, columnIndices.length);
  communicator.sum(totals, totals.length);
  [positive, negative, balanced] = totals;
  dominance = communicator.max(dominance);
  const hasZeroDiagonal = dominance === Infinity;
  const isOneSigned = !hasZeroDiagonal && (positive === 0 || negative === 0);
  return {
    entries: totals[3],
    sign: isOneSigned ? Math.sign(positive - negative) : 0,
    hasZeroDiagonal,
    dominance,
    isDiffusive: balanced >= 0.5 * totals[3],
  };
}
