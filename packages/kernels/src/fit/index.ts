import { binary } from "../generated/fit.js";
import { normalRows } from "./normal.js";
import { columnSizes, columnSquares, rowSizes } from "./sparse.js";
import { denseColumnSizes, denseRowSizes, preciseDots, reflect } from "./twins.js";

/** What least-squares fits need beyond products: reflections, products with |A|, and precise sums. */
export const fitKernels = {
  binary,
  serial: { columnSizes, columnSquares, normalRows, rowSizes },
  split: { denseColumnSizes, denseRowSizes, preciseDots, reflect },
};
