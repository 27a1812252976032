/** Items 0…size−1, each in at most one of the lists 0…size. */
export class Buckets {
  /** The first item of each list, or −1. */
  readonly first: Int32Array;
  /** The item after each item, or −1. */
  readonly next: Int32Array;
  private readonly previous: Int32Array;

  constructor(size: number) {
    this.first = new Int32Array(size + 1).fill(-1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  add(item: number, list: number): void {
    const after = this.first[list];
    this.next[item] = after;
    this.previous[item] = -1;
    if (after >= 0) this.previous[after] = item;
    this.first[list] = item;
  }

  remove(item: number, list: number): void {
    const before = this.previous[item];
    const after = this.next[item];
    if (before >= 0) this.next[before] = after;
    else this.first[list] = after;
    if (after >= 0) this.previous[after] = before;
  }
}
