import type { Pattern } from "../../protocol.js";
import { element } from "../dom.js";
import { colorOf } from "./charts.js";

/** A picture of where the entries are, darker where they are denser. */
export function drawPattern({ width, height, counts }: Pattern): HTMLCanvasElement {
  const canvas = element("canvas", { width, height, role: "img", ariaLabel: "Sparsity pattern" });
  canvas.style[width >= height ? "width" : "height"] = "100%";
  const context = canvas.getContext("2d");
  if (!context) return canvas;
  const most = counts.reduce((a, b) => Math.max(a, b), 0);
  context.fillStyle = colorOf(0);
  counts.forEach((count, cell) => {
    if (count === 0) return;
    context.globalAlpha = 0.25 + 0.75 * Math.sqrt(count / most);
    context.fillRect(cell % width, Math.floor(cell / width), 1, 1);
  });
  return canvas;
}
