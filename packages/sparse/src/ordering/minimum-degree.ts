// Approximate minimum degree: Amestoy, Davis and Duff (1996).
//
// Elimination is followed on a quotient graph. An eliminated vertex becomes an element, which stands
// for the clique on its list of variables. A variable lists its elements and then the variables to
// which no element joins it. Variables with equal lists are merged, and then have a weight above 1.
import type { MatrixLike } from "@krylov/core";
import { Buckets } from "./buckets.js";
import { graphOf, squareEntries } from "./graph.js";
import type { Graph } from "./graph.js";

/** An order of elimination, and about what a Cholesky factorization in that order takes. */
export interface Elimination {
  readonly order: Int32Array;
  /** The entries below the diagonal of the factor. */
  readonly entries: number;
  /** Multiplications. */
  readonly work: number;
}

class QuotientGraph {
  private readonly order: Int32Array;
  private placed = 0;
  /** Vertices from this place on are so well connected that they are left to the end. */
  private dense: number;
  private pool: Int32Array;
  private used: number;
  private readonly start: Int32Array;
  /** Zero for an absorbed element and a merged variable. */
  private readonly length: Int32Array;
  private readonly elementCount: Int32Array;
  /** The vertices that a variable stands for. Zero for anything but a live variable. */
  private readonly weight: Int32Array;
  /** A circular list of those vertices. */
  private readonly member: Int32Array;
  /** For a variable, a bound on its external degree. For an element, the weight of its list. */
  private readonly degree: Int32Array;
  /** The last pivot whose element held this variable, or met this element. */
  private readonly metBy: Int32Array;
  /** The weight of an element's variables outside the pivot's element. */
  private readonly outside: Int32Array;
  private readonly hash: Int32Array;
  private readonly mark: Float64Array;
  private stamp = 0;
  private readonly byDegree: Buckets;
  private readonly byHash: Buckets;
  private least = 0;

  constructor({ size, starts, neighbours }: Graph) {
    const array = (): Int32Array => new Int32Array(size);
    this.order = array();
    this.dense = size;
    this.used = neighbours.length;
    this.pool = new Int32Array(2 * (this.used + size));
    this.pool.set(neighbours);
    this.start = starts.slice(0, size);
    this.length = array().map((_, v) => starts[v + 1] - starts[v]);
    this.elementCount = array();
    this.weight = array().fill(1);
    this.member = array().map((_, v) => v);
    this.degree = this.length.slice();
    this.metBy = array().fill(-1);
    this.outside = array();
    this.hash = array();
    this.mark = new Float64Array(size);
    this.byDegree = new Buckets(size);
    this.byHash = new Buckets(size);
    for (let v = 0; v < size; v++) {
      if (this.degree[v] <= 10 * Math.sqrt(size)) this.byDegree.add(v, this.degree[v]);
      else {
        this.order[--this.dense] = v;
        this.weight[v] = this.length[v] = 0;
      }
    }
  }

  eliminate(): Elimination {
    const last = this.order.length - this.dense;
    let entries = last ** 2 / 2;
    let work = last ** 3 / 6;
    while (this.placed < this.dense) {
      while (this.byDegree.first[this.least] < 0) this.least++;
      const pivot = this.byDegree.first[this.least];
      this.byDegree.remove(pivot, this.least);
      const before = this.placed;
      this.place(pivot);
      this.formElement(pivot);
      const variables = this.pool.subarray(this.start[pivot], this.used);
      this.measureElements(pivot, variables);
      for (let k = 0; k < variables.length; k++) this.prune(pivot, variables[k]);
      for (let k = 0; k < variables.length; k++) this.mergeTwins(variables[k]);
      this.updateDegrees(pivot, variables);
      for (let k = 0; k < this.placed - before; k++) {
        const below = this.degree[pivot] + last + k;
        entries += below;
        work += below ** 2 / 2;
      }
    }
    return { order: this.order, entries, work };
  }

  private place(variable: number): void {
    for (let v = variable; this.weight[variable] > 0; v = this.member[v], this.weight[variable]--) {
      this.order[this.placed++] = v;
    }
  }

  /** Moves the live lists to a new pool that has room for any element. */
  private compact(): void {
    const { pool, start, length } = this;
    const live = length.reduce((sum, count) => sum + count, 0);
    this.pool = new Int32Array(2 * (live + length.length));
    this.used = 0;
    for (let v = 0; v < length.length; v++) {
      const from = start[v];
      start[v] = this.used;
      for (let k = 0; k < length[v]; k++) this.pool[this.used++] = pool[from + k];
    }
  }

  /** Lists the pivot's neighbours at the end of the pool, and absorbs its elements. */
  private formElement(pivot: number): void {
    if (this.used + this.dense - this.placed > this.pool.length) this.compact();
    const { pool, start, length } = this;
    const first = this.used;
    const variables = start[pivot] + this.elementCount[pivot];
    for (let k = start[pivot]; k < variables; k++) {
      const element = pool[k];
      this.collect(pivot, start[element], start[element] + length[element]);
      length[element] = 0;
    }
    this.collect(pivot, variables, start[pivot] + length[pivot]);
    start[pivot] = first;
    length[pivot] = this.used - first;
  }

  private collect(pivot: number, from: number, to: number): void {
    const { pool, weight, metBy } = this;
    for (let k = from; k < to; k++) {
      const v = pool[k];
      if (weight[v] === 0 || metBy[v] === pivot) continue;
      metBy[v] = pivot;
      pool[this.used++] = v;
      this.byDegree.remove(v, this.degree[v]);
    }
  }

  private measureElements(pivot: number, variables: Int32Array): void {
    const { pool, start, elementCount, metBy, outside, degree, weight } = this;
    for (let m = 0; m < variables.length; m++) {
      const v = variables[m];
      for (let k = start[v], end = k + elementCount[v]; k < end; k++) {
        const element = pool[k];
        if (metBy[element] !== pivot) outside[element] = degree[element];
        metBy[element] = pivot;
        outside[element] -= weight[v];
      }
    }
  }

  /** Drops from the list of v what the pivot's element covers, and adds that element. */
  private prune(pivot: number, v: number): void {
    const { pool, length, weight, outside } = this;
    const first = this.start[v];
    let kept = first;
    let beyond = 0;
    let hash = 0;
    let k = first;
    for (const end = first + this.elementCount[v]; k < end; k++) {
      const element = pool[k];
      if (outside[element] === 0) length[element] = 0;
      if (length[element] === 0) continue;
      beyond += outside[element];
      hash += pool[kept++] = element;
    }
    const slot = kept;
    for (const end = first + length[v]; k < end; k++) {
      const u = pool[k];
      if (weight[u] === 0 || this.metBy[u] === pivot) continue;
      beyond += weight[u];
      hash += pool[kept++] = u;
    }
    if (beyond === 0) {
      // It has no neighbour but the pivot's, so it follows the pivot without fill.
      length[v] = 0;
      return this.place(v);
    }
    // There is room, since the pivot or one of its elements has left the list.
    pool[kept++] = pool[slot];
    pool[slot] = pivot;
    this.elementCount[v] = slot + 1 - first;
    length[v] = kept - first;
    this.degree[v] = Math.min(this.degree[v], beyond);
    this.byHash.add(v, (this.hash[v] = hash % length.length));
  }

  /** Merges the variables with equal lists among those that have the hash of `variable`. */
  private mergeTwins(variable: number): void {
    const { pool, start, length, weight, member, mark } = this;
    const { first, next } = this.byHash;
    if (weight[variable] === 0) return;
    for (let v = first[this.hash[variable]]; v >= 0 && next[v] >= 0; v = next[v]) {
      if (weight[v] === 0) continue;
      const stamp = ++this.stamp;
      for (let k = 0; k < length[v]; k++) mark[pool[start[v] + k]] = stamp;
      for (let u = next[v]; u >= 0; u = next[u]) {
        if (length[u] !== length[v]) continue;
        let k = 0;
        while (k < length[u] && mark[pool[start[u] + k]] === stamp) k++;
        if (k < length[u]) continue;
        weight[v] += weight[u];
        weight[u] = length[u] = 0;
        [member[u], member[v]] = [member[v], member[u]];
      }
    }
    first[this.hash[variable]] = -1;
  }

  private updateDegrees(pivot: number, variables: Int32Array): void {
    const { weight, degree } = this;
    let count = 0;
    let total = 0;
    for (let k = 0; k < variables.length; k++) {
      total += weight[variables[k]];
      if (weight[variables[k]] > 0) variables[count++] = variables[k];
    }
    this.length[pivot] = count;
    degree[pivot] = total;
    for (let k = 0; k < count; k++) {
      const v = variables[k];
      degree[v] = Math.min(degree[v] + total, this.dense - this.placed) - weight[v];
      this.byDegree.add(v, degree[v]);
      this.least = Math.min(this.least, degree[v]);
    }
  }
}

export function minimumDegree(graph: Graph): Elimination {
  return new QuotientGraph(graph).eliminate();
}

/**
 * An order of the rows and columns in which a complete factorization makes little fill. Only the
 * pattern of A + Aᵀ counts.
 *
 * @returns `order[k]` is the row and column of A that comes k-th.
 * @example
 * const order = approximateMinimumDegree(A);
 */
export function approximateMinimumDegree(A: MatrixLike): Int32Array {
  return minimumDegree(graphOf(squareEntries(A, "approximateMinimumDegree"))).order;
}
