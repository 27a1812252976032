// The sliced format of a real sparse matrix.
//
// Rows are taken in windows of 128. A table holds a record per window, which points into a stream
// of indices and a stream of values. A window has one of two layouts.
//
// BANDED, for stencils: 16 slices of 8 consecutive rows. A slice is (runs: u8, gathers: u8, the
// place of its values in the window's: u16, in steps of 8), then
//   per run     a byte offset into x and 8 values: a piece of one diagonal, loaded contiguously;
//   per gather  8 indices and 8 values, padded with zeros.
// Where the coefficients are constant, slices have equal values and share them.
//
// SORTED, for the rest. First the groups: up to 3 consecutive rows with one pattern, or one long
// row, as (row: u16, size: u16, length: u32), the shared indices and the values in pairs. Then the
// other rows by falling length, in slices of (gathers: u32, 8 row numbers: u8) and their gathers.
//
// Indices count from the window's first column: as u16 if the window is NARROW, else as u32 bytes.

export const WINDOW = 128;

export const RECORD: usize = 32;
/** The work before this window, by which chunks are balanced. */
export const WORK: usize = 0;
export const INDICES: usize = 4;
export const VALUES: usize = 8;
export const FIRST_COLUMN: usize = 12;
export const FLAGS: usize = 16;
export const ROWS: usize = 20;
export const GROUPS: usize = 24;
export const SLICES: usize = 28;

export const BANDED = 1;
export const NARROW = 2;
