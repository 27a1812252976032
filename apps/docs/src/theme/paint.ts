import type { Picture } from "../examples/example.js";

/** Colours at equal distances from the value 0 to the value 1. */
const PALETTES = {
  grey: [
    [0, 0, 0],
    [255, 255, 255],
  ],
  heat: [
    [8, 8, 40],
    [90, 20, 110],
    [190, 55, 80],
    [248, 142, 20],
    [255, 250, 180],
  ],
  signed: [
    [30, 70, 170],
    [110, 165, 240],
    [244, 242, 238],
    [248, 150, 90],
    [190, 40, 40],
  ],
};

/** Draws a picture with one pixel for each value. */
export function paint(canvas: HTMLCanvasElement, { values, palette = "grey" }: Picture): void {
  const side = Math.sqrt(values.length);
  const colours = PALETTES[palette];
  const image = new ImageData(side, side);
  values.forEach((value, pixel) => {
    if (Number.isNaN(value)) return;
    image.data[4 * pixel + 3] = 255;
    const place = Math.min(Math.max(value, 0), 1) * (colours.length - 1);
    const below = Math.min(Math.floor(place), colours.length - 2);
    colours[below].forEach((low, channel) => {
      image.data[4 * pixel + channel] = low + (place - below) * (colours[below + 1][channel] - low);
    });
  });
  canvas.width = canvas.height = side;
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}
