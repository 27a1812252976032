import { findAsymmetry, findEntry, SYMMETRY_TOLERANCE, widthOf } from "@krylov/core/internal";
import type { Asymmetry } from "@krylov/core/internal";
import type { Channel } from "./channel.js";
import type { Blocks } from "./split.js";

/** Sends each coupling entry, as (row, column, re, im), to the rank that holds its mirror. */
function mirrorsOf(
  channel: Channel,
  { coupling, borderRows, ghosts }: Blocks,
  offsets: readonly number[],
): Float64Array[] {
  const { rowPointers, columnIndices, values } = coupling;
  const width = widthOf(coupling.field);
  const lists = Array.from({ length: channel.size }, (): number[] => []);
  borderRows.forEach((row, i) => {
    for (let k = rowPointers[i], owner = 0; k < rowPointers[i + 1]; k++) {
      const column = ghosts[columnIndices[k]];
      while (column >= offsets[owner + 1]) owner++;
      lists[owner].push(
        offsets[channel.rank] + row,
        column,
        values[width * k],
        width === 2 ? values[2 * k + 1] : 0,
      );
    }
  });
  return channel.allToAll(lists.map((list) => Float64Array.from(list)));
}

/** An entry, if this rank sees one, by which a square matrix differs from its adjoint. All ranks call it. */
export function findDistributedAsymmetry(
  channel: Channel,
  blocks: Blocks,
  offsets: readonly number[],
): Asymmetry | undefined {
  const { own, coupling } = blocks;
  const offset = offsets[channel.rank];
  const mirrors = mirrorsOf(channel, blocks, offsets);
  const inside = findAsymmetry(own);
  if (inside) return { row: offset + inside.row, column: offset + inside.column };

  const width = widthOf(own.field);
  const numbering = (list: Int32Array): Map<number, number> =>
    new Map(Array.from(list, (item, k) => [item, k]));
  const [rowNumbers, ghostNumbers] = [numbering(blocks.borderRows), numbering(blocks.ghosts)];
  const rowSize = (row: number): number =>
    own.values
      .subarray(width * own.rowPointers[row], width * own.rowPointers[row + 1])
      .reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  for (const list of mirrors) {
    for (let at = 0; at < list.length; at += 4) {
      const [column, row, re, im] = list.subarray(at, at + 4);
      const [i, j] = [rowNumbers.get(row - offset), ghostNumbers.get(column)];
      const k = i === undefined || j === undefined ? -1 : findEntry(coupling, i, j);
      let gap = Math.abs(re - (k < 0 ? 0 : coupling.values[width * k]));
      if (width === 2) gap += Math.abs(im + (k < 0 ? 0 : coupling.values[2 * k + 1]));
      if (gap > 0 && gap > SYMMETRY_TOLERANCE * Math.max(rowSize(row - offset), Math.hypot(re, im)))
        return { row, column };
    }
  }
  return undefined;
}
