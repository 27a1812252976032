import { binary } from "../generated/table.js";
import { moveColumns } from "./columns.js";
import { addSymmetric, sweepRows } from "./twins.js";

/** Passes over a dense table of data, and products with its Gram matrix. */
export const tableKernels = { binary, serial: { addSymmetric, moveColumns }, split: { sweepRows } };
