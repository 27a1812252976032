/** How the number in a cell is written. */
export const Spelling = {
  /** No plain number, or a code whose text a number would lose: 007, or more than 15 digits. */
  declined: 0,
  /** Without a decimal mark. */
  unmarked: 1,
  point: 2,
  /** Such as 1.234, where the point may also part thousands. */
  pointOrGroup: 3,
  comma: 4,
  commaOrGroup: 5,
} as const;
