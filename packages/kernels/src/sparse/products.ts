import type { Arena } from "../runtime/arena.js";
import { splitRange } from "../runtime/family.js";
import { diagonalProduct } from "./diagonals.js";
import { sparseKernels } from "./family.js";
import type { CsrData, FusedProduct, PackedProduct } from "./family.js";
import { slicedProduct } from "./slices.js";

/** The product straight from staged compressed rows. It has no set-up. */
export function rowProduct(arena: Arena, staged: CsrData): FusedProduct {
  const { rows, field, rowPointers, columnIndices, values } = staged;
  const kernels = arena.kernels(sparseKernels);
  const kernel = field === "real" ? kernels.realProduct : kernels.complexProduct;
  const split = splitRange(rows, 1 + values.length / Math.max(rows, 1));
  return (x, y, alpha, beta, z, w) =>
    kernel(split, 1, rowPointers, columnIndices, values, x, y, alpha, beta, z, w)[0];
}

/** Room for a faster layout, if the field and the backend have one. */
function layoutFor(arena: Arena, staged: CsrData): PackedProduct | undefined {
  if (staged.field !== "real" || arena.backend.name !== "wasm") return undefined;
  return diagonalProduct(arena, staged) ?? slicedProduct(arena, staged);
}

/** The layout with the present values in it. Slices take any. */
function filled(arena: Arena, staged: CsrData, layout: PackedProduct): PackedProduct {
  if (layout.pack(staged.values)) return layout;
  layout.release();
  return filled(arena, staged, slicedProduct(arena, staged));
}

/** The product in a faster layout, if there is one. */
export function packedProduct(arena: Arena, staged: CsrData): PackedProduct | undefined {
  const layout = layoutFor(arena, staged);
  return layout && filled(arena, staged, layout);
}

/** By this many products from compressed rows, about the cost of packing has been lost. */
const PRODUCTS_BEFORE_PACKING = 12;

/**
 * The product with staged compressed rows that stay in place. It multiplies straight from them until
 * packing pays. The two ways round differently, so a product that serves several solves packs at once.
 */
export class KeptProduct {
  protected readonly arena: Arena;
  protected readonly staged: CsrData;
  private current: FusedProduct;
  protected layout: PackedProduct | undefined;
  /** The products to take before packing. It is negative afterwards. */
  protected left: number;

  constructor(arena: Arena, staged: CsrData, packsAtOnce: boolean) {
    this.arena = arena;
    this.staged = staged;
    this.current = rowProduct(arena, staged);
    // The room is taken now, so that no step of a method allocates.
    this.layout = layoutFor(arena, staged);
    this.left = packsAtOnce ? 0 : PRODUCTS_BEFORE_PACKING;
  }

  readonly apply: FusedProduct = (x, y, alpha, beta, z, w) => {
    if (this.left >= 0 && this.left-- === 0) this.pack();
    return this.current(x, y, alpha, beta, z, w);
  };

  protected pack(): void {
    if (!this.layout) return;
    this.layout = filled(this.arena, this.staged, this.layout);
    this.current = this.layout.apply;
  }
}
