import { Arena, KrylovError } from "@krylov/core";
import type { PreconditionerSetup } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { jsBackend } from "@krylov/kernels";
import type { AmgInfo, AmgOptions } from "@krylov/preconditioners";
import {
  checkDiagonal,
  leadingSign,
  modesOf,
  nodeSizeOf,
  realForm,
  reportOf,
} from "@krylov/preconditioners/internal";
import { partOf } from "../part.js";
import type { Part } from "../part.js";
import { attachDistributedCycle, copyOf } from "./cycle.js";
import { buildDistributedHierarchy, diagonalOfPart, entriesOfPart } from "./hierarchy.js";

/** The real matrix that acts on interleaved vectors as a complex A does. */
function realPart(A: Part): Part {
  if (A.own.field === "real") return A;
  const doubled = (list: Int32Array): Int32Array =>
    new Int32Array(2 * list.length).map((_, k) => 2 * list[k >> 1] + (k & 1));
  const blocks = {
    own: realForm(A.own),
    coupling: realForm(A.coupling),
    borderRows: doubled(A.borderRows),
    ghosts: doubled(A.ghosts),
  };
  return partOf(
    A.channel,
    blocks,
    A.offsets.map((offset) => 2 * offset),
  );
}

/** A copy of A, or of −A if its diagonal is negative. All ranks call it. */
function positivePart(A: Part, width: number, home?: Arena): Part {
  const own = home ? copyOf(home, A.own) : { ...A.own, values: A.own.values.slice() };
  const copy = { ...A, own, coupling: { ...A.coupling, values: A.coupling.values.slice() } };
  const diagonal = diagonalOfPart(copy);
  const sign = A.channel.collect(leadingSign(diagonal)).find((each) => each !== 0) ?? 1;
  A.channel.agree(() => checkDiagonal(A.own, diagonal, sign, width));
  for (const { values } of sign < 0 ? [own, copy.coupling] : []) {
    for (let k = 0; k < values.length; k++) values[k] = -values[k];
  }
  return copy;
}

/** The unknowns of a node, if every rank with rows finds the same number in its block, and else 1. */
function commonNodeSize({ channel, own }: Part): number {
  const sizes = channel.collect(own.rows > 0 ? nodeSizeOf(own) : 0).filter((size) => size > 0);
  return new Set(sizes).size === 1 ? sizes[0] : 1;
}

/** `amg` across the ranks. `nearNullSpace` holds this rank's part of each vector. */
export function distributedAmg(
  A: Part,
  options: AmgOptions,
  home?: Arena,
): PreconditionerSetup<AmgInfo> {
  const { channel } = A;
  const real = positivePart(realPart(A), widthOf(A.own.field), home);
  const blockSize = options.blockSize ?? commonNodeSize(A);
  const modes = channel.agree(() =>
    modesOf(new Arena(jsBackend()), A.own, { ...options, blockSize }),
  );
  if (channel.collect(modes.vectors.length).some((count) => count !== modes.vectors.length)) {
    const message = "All ranks must give as many vectors in nearNullSpace.";
    throw new KrylovError("invalid-option", message, { option: "nearNullSpace" });
  }
  const hierarchy = buildDistributedHierarchy(real, modes, options, home);

  const { levels, gathered } = hierarchy;
  const sizes = levels.slice(0, gathered ? -1 : undefined).map(({ A, entries, P }) => ({
    rows: A.offsets[channel.size],
    entries,
    prolongatorEntries: P ? entriesOfPart(P) : 0,
  }));
  return {
    info: reportOf([...sizes, ...(gathered?.levels ?? [])], gathered?.coarsest?.replacedPivots),
    hermitian: true,
    attach: (arena) => attachDistributedCycle(arena, hierarchy, options.cycle),
    release() {
      for (const part of levels.flatMap(({ A, P }) => (P ? [A, P] : [A])))
        home?.release(part.own.rowPointers, part.own.columnIndices, part.own.values);
    },
  };
}
