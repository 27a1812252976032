/** A binary heap of items under numeric keys. An item may be in it more than once. */
export class MinHeap {
  size = 0;
  private readonly keys: number[] = [];
  private readonly items: number[] = [];

  push(key: number, item: number): void {
    const { keys, items } = this;
    let hole = this.size++;
    for (let parent; hole > 0 && keys[(parent = (hole - 1) >> 1)] > key; hole = parent) {
      keys[hole] = keys[parent];
      items[hole] = items[parent];
    }
    keys[hole] = key;
    items[hole] = item;
  }

  /** Takes out the item with the least key. */
  pop(): number {
    const { keys, items } = this;
    const top = items[0];
    const size = --this.size;
    const key = keys[size];
    let hole = 0;
    for (let child = 1; child < size; hole = child, child = 2 * hole + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[hole] = keys[child];
      items[hole] = items[child];
    }
    keys[hole] = key;
    items[hole] = items[size];
    return top;
  }
}
