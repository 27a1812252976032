import type { Arena } from "../runtime/arena.js";
import type { CsrData } from "../sparse/family.js";
import { KeptProduct } from "../sparse/products.js";
import type { Slices } from "../sparse/slices.js";
import { placeKernels } from "./family.js";

/** Where slices put each entry. Values that all differ share no places, so their layout serves any values. */
function slotsOf(arena: Arena, { values }: CsrData, { numbers, pack }: Slices): Int32Array {
  const { countUp, findSlots } = arena.kernels(placeKernels);
  const labels = arena.allocate<Float64Array>(Float64Array, values.length);
  const slots = arena.allocate<Int32Array>(Int32Array, values.length);
  countUp(labels.length, labels);
  numbers.fill(0);
  pack(labels);
  findSlots(numbers.length, numbers, slots);
  arena.release(labels);
  return slots;
}

/** A kept product whose matrix may get new values. */
export class RefilledProduct extends KeptProduct {
  private slots?: Int32Array;

  /** Packs after this many more products, or now for 0, unless it has packed or will do so at once. */
  packAfter(products: number): void {
    if (this.left > 0) this.left = products;
    if (this.left !== 0) return;
    this.left = -1;
    this.pack();
  }

  /** Takes in new values of the staged matrix. */
  refill(): void {
    const { arena, staged, layout } = this;
    if (this.left >= 0) return;
    if (!layout || !("numbers" in layout)) return this.pack();
    const slices = layout as Slices;
    this.slots ??= slotsOf(arena, staged, slices);
    arena
      .kernels(placeKernels)
      .fillSlots(0, this.slots.length, this.slots, staged.values, slices.numbers);
  }
}
