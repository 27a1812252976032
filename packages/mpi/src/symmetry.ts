import { findAsymmetry, findEntry, SYMMETRY_TOLERANCE, widthOf } from "@krylov/core/internal";
import type { Asymmetry } from "@krylov/core/internal";
import type { Part } from "./part.js";
import { placeIn } from "./split.js";

/** Sends each coupling entry, as (row, column, re, im), to the rank that holds its mirror. */
function mirrorsOf({ channel, offsets, coupling, borderRows, ghosts }: Part): Float64Array[] {
  const { rowPointers, columnIndices, values } = coupling;
  const width = widthOf(coupling.field);
  const owners = ghosts.map((column) => placeIn(offsets, column + 1) - 1);
  const ends = new Float64Array(channel.size);
  for (const ghost of columnIndices) ends[owners[ghost]] += 4;
  const lists = Array.from(ends, (length) => new Float64Array(length));
  ends.fill(0);
  borderRows.forEach((row, i) => {
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
      const owner = owners[columnIndices[k]];
      const list = lists[owner];
      list[ends[owner]++] = offsets[channel.rank] + row;
      list[ends[owner]++] = ghosts[columnIndices[k]];
      list[ends[owner]++] = values[width * k];
      list[ends[owner]++] = width === 2 ? values[2 * k + 1] : 0;
    }
  });
  return channel.allToAll(lists);
}

/** An entry, if this rank sees one, by which a square matrix differs from its adjoint. All ranks call it. */
export function findDistributedAsymmetry(part: Part): Asymmetry | undefined {
  const { channel, offsets, own, coupling, borderRows, ghosts } = part;
  const offset = offsets[channel.rank];
  const mirrors = mirrorsOf(part);
  const inside = findAsymmetry(own);
  if (inside) return { row: offset + inside.row, column: offset + inside.column };

  const width = widthOf(own.field);
  const rowSize = (row: number): number =>
    own.values
      .subarray(width * own.rowPointers[row], width * own.rowPointers[row + 1])
      .reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  for (const list of mirrors) {
    for (let at = 0; at < list.length; at += 4) {
      const [column, row, re, im] = list.subarray(at, at + 4);
      const [i, j] = [placeIn(borderRows, row - offset), placeIn(ghosts, column)];
      const k =
        borderRows[i] === row - offset && ghosts[j] === column ? findEntry(coupling, i, j) : -1;
      let gap = Math.abs(re - (k < 0 ? 0 : coupling.values[width * k]));
      if (width === 2) gap += Math.abs(im + (k < 0 ? 0 : coupling.values[2 * k + 1]));
      if (gap > 0 && gap > SYMMETRY_TOLERANCE * Math.max(rowSize(row - offset), Math.hypot(re, im)))
        return { row, column };
    }
  }
  return undefined;
}
