// The multifrontal method (Duff and Reid, 1983): the memory that it needs, and the run over the fronts.
import { PAUSE_WORK } from "../portable/parts.js";
import type { Steps } from "../portable/parts.js";
import { sharedRecord } from "../portable/record.js";
import { Arena } from "../runtime/arena.js";
import type { ArrayType } from "../runtime/backend.js";
import { KrylovError } from "../runtime/error.js";
import type { NumberArray } from "../runtime/family.js";
import type { Reals } from "./columns.js";
import { frontalKernels } from "./family.js";
import { factorLargeFront, PART_WORK } from "./large-front.js";
import { INDEFINITE, LARGE, NO_ROOM, SPENT } from "./small-fronts.js";
import { Elimination, LOG_SUM, NEGLIGIBLE, NOISE, PRODUCT, SHIFT, SMALLEST } from "./state.js";
import type { FrontalFactors } from "./state.js";
import { DEPTH } from "./update.js";

/** The tree of fronts, and where A's entries go in it. Its arrays need not be an arena's. */
export interface FrontTree extends Readonly<Pick<Elimination, (typeof TREE_ARRAYS)[number]>> {
  readonly n: number;
  readonly fronts: number;
  readonly width: number;
  readonly sides: number;
  readonly rowOrder: Int32Array;
  readonly columnOrder: Int32Array;
  /** Without delayed pivots: the entries of L, the real multiply-adds, and the largest front. */
  readonly entries: number;
  readonly work: number;
  readonly largest: number;
  /** The real numbers that one side of the waiting blocks takes. */
  readonly stack: number;
}

const TREE_ARRAYS = [
  "starts",
  "children",
  "siblings",
  "borderAt",
  "borders",
  "blockAt",
  "steps",
  "edgeAt",
  "edgeEnds",
  "sources",
] as const;

/** The matrix to factor, R·(A − shift·I)·C, and how. */
export interface FrontalProblem {
  readonly matrix: Float64Array;
  readonly shift: number;
  readonly rowScales: Float64Array;
  readonly columnScales: Float64Array;
  readonly hermitian: boolean;
  readonly definite: boolean;
  /** Replaces a pivot as soon as its row or its column is zero, which may replace too many. */
  readonly hasty: boolean;
  readonly single: boolean;
  /** A column no larger than `negligible` is zero; a pivot above −`noise` is not negative. */
  readonly negligible: number;
  readonly noise: number;
}

/** Factors, whose arrays are an arena's, and what was found on the way. */
export interface FrontalResult {
  readonly factors: FrontalFactors;
  readonly negative: number;
  readonly replaced: number;
  /** The size of the smallest pivot, or 1 if that is less. */
  readonly smallest: number;
  /** log |det D| */
  readonly logDeterminant: number;
}

/** The kernels read a little past the end of a column. */
const SLACK = 16;
/** Positions must stay within the integers. */
export const MOST_NUMBERS = 2 ** 30;

/** The factors, with room for some delayed pivots. */
function allocateFactors(arena: Arena, tree: FrontTree, problem: FrontalProblem): FrontalFactors {
  const { n, fronts, width, sides, entries, borders } = tree;
  const room = (count: number): number => Math.ceil(sides * count * (problem.definite ? 1 : 1.15));
  const ints = (length: number): Int32Array => arena.allocate<Int32Array>(Int32Array, length);
  const type: ArrayType<Reals> = problem.single ? Float32Array : Float64Array;
  return {
    panels: arena.allocate(type, room(width * entries) + SLACK),
    n,
    fronts,
    width,
    sides,
    mirror: problem.hermitian ? -1 : 1,
    rowOrder: arena.copy(tree.rowOrder),
    columnOrder: arena.copy(tree.columnOrder),
    rowScales: arena.copy(problem.rowScales),
    columnScales: arena.copy(problem.columnScales),
    sizes: ints(fronts),
    summed: ints(fronts),
    pivots: ints(fronts),
    labelAt: ints(fronts),
    panelAt: ints(fronts),
    labels: ints(room(n + borders.length)),
    partners: ints(n),
    inverses: arena.allocate<Float64Array>(Float64Array, 2 * width * n),
  };
}

/** The arrays among some fields. */
export function arraysOf(fields: object): NumberArray[] {
  return Object.values(fields).filter((field) => typeof field !== "number");
}

function frontBuffers(
  scratch: Arena,
  { panels, width }: FrontalFactors,
  frontRoom: number,
): Pick<Elimination, "frontRoom" | "diagonal" | "y" | "z" | "weights" | "left" | "right"> {
  const length = width * (frontRoom + SLACK);
  const depth = Math.min(DEPTH, width * frontRoom);
  const type = panels.constructor as ArrayType<Reals>;
  return {
    frontRoom,
    diagonal: scratch.float64(2 * length),
    y: scratch.float64(length),
    z: scratch.float64(length),
    weights: scratch.float64(length),
    left: scratch.allocate(type, length * depth),
    right: scratch.allocate(type, (frontRoom + SLACK) * depth),
  };
}

/** Enlarges what delayed pivots have outgrown, for the front that could not be opened. */
function makeRoom(arena: Arena, scratch: Arena, factors: FrontalFactors, f: Elimination): void {
  const { m, p, sides, width } = f;
  const grown = <T extends NumberArray>(array: T, used: number, more: number): T => {
    if (used + more + SLACK <= array.length) return array;
    if (used + more > MOST_NUMBERS) {
      throw new KrylovError("out-of-memory", "Pivoting has made the factors too large to store.");
    }
    const length = Math.min(MOST_NUMBERS, Math.ceil(1.5 * (used + more))) + SLACK;
    const larger = arena.allocate(array.constructor as ArrayType<T>, length);
    larger.set(array.subarray(0, used));
    arena.release(array);
    return larger;
  };
  f.panels = factors.panels = grown(f.panels, f.panelTop, sides * width * p * (m - (p - 1) / 2));
  f.labels = factors.labels = grown(f.labels, f.labelTop, sides * m);
  f.panelRoom = f.panels.length - SLACK;
  f.labelRoom = f.labels.length;
  if (f.maps.length < f.labelRoom) {
    scratch.release(f.maps);
    f.maps = scratch.allocate(Int32Array, f.labelRoom);
  }
  if (m <= f.frontRoom) return;
  scratch.release(f.diagonal, f.y, f.z, f.weights, f.left, f.right);
  Object.assign(f, frontBuffers(scratch, factors, Math.ceil(1.5 * m)));
}

function startElimination(
  scratch: Arena,
  factors: FrontalFactors,
  tree: FrontTree,
  problem: FrontalProblem,
): Elimination {
  const { panels, labels, sides } = factors;
  const numbers = scratch.float64(SMALLEST + 1);
  numbers[SHIFT] = problem.shift;
  numbers[NEGLIGIBLE] = problem.negligible;
  numbers[NOISE] = problem.noise;
  numbers[PRODUCT] = numbers[SMALLEST] = 1;
  const held = Object.fromEntries(TREE_ARRAYS.map((name) => [name, scratch.hold(tree[name])]));
  return sharedRecord(scratch, Elimination, {
    ...factors,
    ...(held as Pick<Elimination, (typeof TREE_ARRAYS)[number]>),
    ...frontBuffers(scratch, factors, tree.largest),
    ...{ front: 0, m: 0, p: 0, k: 0, candidate: 0, failures: 0 },
    ...{ eliminated: 0, negative: 0, replaced: 0, labelTop: 0, panelTop: 0 },
    definite: Number(problem.definite),
    hasty: Number(problem.hasty),
    matrix: scratch.hold(problem.matrix),
    numbers,
    labelRoom: labels.length,
    panelRoom: panels.length - SLACK,
    blocks: scratch.allocate(panels.constructor as ArrayType<Reals>, sides * tree.stack + SLACK),
    places: scratch.allocate(Int32Array, tree.n),
    maps: scratch.allocate(Int32Array, labels.length),
  });
}

/**
 * Factors a matrix into arrays of the arena. If it must be semidefinite and is not, the result is the
 * row of A whose pivot shows that.
 */
export function* factorFronts(
  arena: Arena,
  tree: FrontTree,
  problem: FrontalProblem,
): Steps<FrontalResult | number> {
  const factors = allocateFactors(arena, tree, problem);
  const scratch = new Arena(arena.backend);
  let isKept = false;
  try {
    const f = startElimination(scratch, factors, tree, problem);
    const kernels = frontalKernels(arena, factors.panels);
    const spare = scratch.float64(SPENT + 1);
    let paused = 0;
    const pause = (): { phase: string; share: number } => {
      paused = spare[SPENT];
      return { phase: "factoring", share: f.panelTop / (f.panelRoom + 1) };
    };
    if (problem.matrix.length > PAUSE_WORK / 8) yield pause();
    while (f.front < tree.fronts) {
      // V8 optimizes a kernel only between calls, so the first runs are short.
      const budget = Math.min(paused + PART_WORK, 1.25 * spare[SPENT] + 1e6);
      let outcome = kernels.factorSmallFronts(f, budget, spare);
      if (outcome === NO_ROOM) makeRoom(arena, scratch, factors, f);
      for (const parts = outcome === LARGE && factorLargeFront(kernels, f); parts;) {
        const part = parts.next();
        if (part.done) {
          if (!part.value) outcome = INDEFINITE;
          break;
        }
        if ((spare[SPENT] += part.value) >= paused + PART_WORK) yield pause();
      }
      if (outcome === INDEFINITE) return tree.rowOrder[f.labels[f.labelAt[f.front] + f.k]];
      if (spare[SPENT] >= paused + PART_WORK) yield pause();
    }
    const { negative, replaced, numbers } = f;
    isKept = true;
    return {
      factors,
      negative,
      replaced,
      smallest: numbers[SMALLEST],
      logDeterminant: numbers[LOG_SUM] + Math.log(numbers[PRODUCT]),
    };
  } finally {
    scratch.dispose();
    if (!isKept) arena.release(...arraysOf(factors));
  }
}
