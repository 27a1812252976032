import { KrylovError } from "@krylov/core";
import type { PreconditionerSetup } from "@krylov/core";
import type { AmgInfo, AmgOptions } from "@krylov/preconditioners";
import { checkDiagonal, modesOf, realForm } from "@krylov/preconditioners/internal";
import { partOf } from "../part.js";
import type { Part } from "../part.js";
import { attachDistributedCycle } from "./cycle.js";
import { buildDistributedHierarchy, entriesOfPart } from "./hierarchy.js";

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

/** `amg` across the ranks. `nearNullSpace` holds this rank's part of each vector. */
export function distributedAmg(A: Part, options: AmgOptions): PreconditionerSetup<AmgInfo> {
  const { channel } = A;
  const modes = channel.agree(() => (checkDiagonal(A.own), modesOf(A.own, options)));
  if (channel.collect(modes.vectors.length).some((count) => count !== modes.vectors.length)) {
    const message = "All ranks must give as many vectors in nearNullSpace.";
    throw new KrylovError("invalid-option", message, { option: "nearNullSpace" });
  }
  const hierarchy = buildDistributedHierarchy(realPart(A), modes, options);

  const below = hierarchy.gathered?.levels ?? [];
  const levels = [
    ...hierarchy.levels.map(({ A, entries }) => ({ rows: A.offsets[channel.size], entries })),
    ...below.slice(1).map(({ A }) => ({ rows: A.rows, entries: A.values.length })),
  ];
  const transfers = [
    ...hierarchy.levels.map(({ P }) => (P ? entriesOfPart(P) : 0)),
    ...below.map(({ P }) => P?.values.length ?? 0),
  ];
  const relative = (counts: number[]): number =>
    counts.reduce((sum, count) => sum + count) / Math.max(1, levels[0].entries);
  const complexity = relative(levels.map(({ entries }) => entries));
  const replacedPivots = hierarchy.gathered?.replacedPivots ?? 0;
  return {
    info: { levels, complexity, fill: complexity + relative(transfers), replacedPivots },
    hermitian: true,
    attach: (arena) => attachDistributedCycle(arena, hierarchy, options.cycle),
  };
}
