import type { CsrData } from "@krylov/core";
import { rasterize } from "./raster.js";

/** Dots along the longer side: 12 lines at most. */
const DOTS = 48;
/** A matrix up to this order gets a character for each entry. */
const SMALL = 16;
const BRAILLE = 0x2800;
/** The bit of each dot of a character, which is four dots high and two wide. */
const BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

/** The pattern in a frame, for a terminal of this many columns. */
export function patternPicture(A: CsrData, columns: number): string[] {
  const { height, width, counts } = rasterize(
    A,
    Math.max(SMALL, Math.min(DOTS, 2 * (columns - 2))),
  );
  const isSet = (row: number, column: number): boolean =>
    row < height && column < width && counts[row * width + column] > 0;
  const dots = (line: number, place: number): string => {
    const bits = BITS.filter((_, k) => isSet(4 * line + (k >> 1), 2 * place + (k & 1)));
    return bits.length === 0
      ? " "
      : String.fromCharCode(bits.reduce((sum, bit) => sum + bit, BRAILLE));
  };
  const grid = (
    lines: number,
    places: number,
    cell: (line: number, place: number) => string,
  ): string[] =>
    Array.from({ length: lines }, (_, line) =>
      Array.from({ length: places }, (_, place) => cell(line, place)).join(""),
    );

  const lines =
    Math.max(A.rows, A.cols) <= SMALL
      ? grid(height, width, (row, column) => (isSet(row, column) ? " ■" : " ·")).map(
          (line) => `${line} `,
        )
      : grid(Math.ceil(height / 4), Math.ceil(width / 2), dots);
  const edge = "─".repeat(lines[0]?.length ?? 0);
  return [`┌${edge}┐`, ...lines.map((line) => `│${line}│`), `└${edge}┘`];
}
