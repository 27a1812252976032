import type { CsrMatrix } from "@krylov/sparse";
import { describeSize } from "../format.js";
import type { Input } from "../input.js";
import { linearAxis } from "./axis.js";
import { element, figure, headingOf, INK } from "./figure.js";
import { proportions, rasterize } from "./raster.js";

const SIDE = 480;
const CELLS = 240;
const TICK_ROOM = 70;
const SHADES = 4;

/** Where the nonzeros lie. If a cell stands for many places, a fuller one is darker. */
export function patternPlot(input: Input, A: CsrMatrix): string {
  const { height, width, counts } = rasterize(A, CELLS);
  const fullest = counts.reduce((most, count) => Math.max(most, count), 0);
  const shadeOf = (cell: number): number => Math.ceil((SHADES * counts[cell]) / fullest);
  // One path for each shade, of runs of cells along a row.
  const paths = new Array<string>(SHADES + 1).fill("");
  for (let cell = 0; cell < counts.length;) {
    const column = cell % width;
    let length = 1;
    while (column + length < width && shadeOf(cell + length) === shadeOf(cell)) length++;
    if (counts[cell] > 0)
      paths[shadeOf(cell)] += `M${column} ${Math.floor(cell / width)}h${length}v1h-${length}z`;
    cell += length;
  }
  const [tall, wide] = proportions(A, SIDE);
  return figure({
    heading: headingOf(input),
    caption: `Pattern: ${describeSize(A)}${height < A.rows || width < A.cols ? "; darker is denser" : ""}`,
    x: linearAxis("column", 0.5, Math.max(1, A.cols) + 0.5, true, Math.ceil(wide / TICK_ROOM)),
    y: linearAxis("row", Math.max(1, A.rows) + 0.5, 0.5, true, Math.ceil(tall / TICK_ROOM) + 1),
    width: wide,
    height: tall,
    grid: false,
    draw(x, y) {
      const transform = `translate(${x(0.5)} ${y(0.5)}) scale(${wide / width} ${tall / height})`;
      return paths.flatMap((d, shade) =>
        d
          ? [
              element("path", {
                d,
                transform,
                fill: INK,
                "fill-opacity": (shade + 1) / (SHADES + 1),
                "shape-rendering": "crispEdges",
              }),
            ]
          : [],
      );
    },
  });
}
