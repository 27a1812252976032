import { basename } from "node:path";
import { printable } from "@krylov/io/internal";
import type { Axis } from "./axis.js";

export const INK = "#1f5fa8";
export const ACCENT = "#b4451f";

const MARGIN = { left: 96, right: 36, top: 68, bottom: 58 };
const LEAST_WIDTH = 560;
const LEGEND_WIDTH = 190;
const ESCAPES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;", '"': "&quot;" };

const escape = (text: string): string =>
  printable(text).replace(/[<>&"]/g, (character) => ESCAPES[character]);

/** An element. `content` is markup; attributes are escaped, and their numbers rounded. */
export function element(
  name: string,
  attributes: Record<string, string | number>,
  content: string = "",
): string {
  const list = Object.entries(attributes).map(
    ([key, value]) =>
      ` ${key}="${typeof value === "number" ? Number(value.toFixed(2)) : escape(value)}"`,
  );
  return `<${name}${list.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

/** What a viewer shows for the element that holds this. */
export const tooltip = (words: string): string => element("title", {}, escape(words));

/** With `tooltip`, the only way by which words get into a picture, so that they stay text. */
export function text(words: string, attributes: Record<string, string | number>): string {
  return element("text", attributes, escape(words));
}

/** The heading of a picture of this input. */
export function headingOf({ name, title }: { name: string; title?: string }): string {
  return title ? `${basename(name)}: ${title}` : basename(name);
}

export interface Figure {
  readonly heading: string;
  readonly caption: string;
  readonly x: Axis;
  readonly y: Axis;
  /** The size of the area inside the axes. */
  readonly width?: number;
  readonly height?: number;
  readonly grid?: boolean;
  /** What each colour stands for, shown to the right of the axes. */
  readonly legend?: readonly { name: string; colour: string }[];
  /** The marks, given the positions of values in the picture. */
  draw(x: (value: number) => number, y: (value: number) => number): string[];
}

/** An SVG document with a heading, a caption and two labelled axes. */
export function figure({
  heading,
  caption,
  x,
  y,
  width = 600,
  height = 340,
  grid = true,
  legend = [],
  draw,
}: Figure): string {
  const { left, top } = MARGIN;
  const [right, bottom] = [left + width, top + height];
  const size = {
    width: Math.max(LEAST_WIDTH, right + (legend.length > 0 ? LEGEND_WIDTH : MARGIN.right)),
    height: bottom + MARGIN.bottom,
  };
  const toX = (value: number): number => left + width * x.share(value);
  const toY = (value: number): number => bottom - height * y.share(value);
  const line = (x1: number, y1: number, x2: number, y2: number): string =>
    element("line", { x1, y1, x2, y2, stroke: grid ? "#e2e2e2" : "#555" });
  const fit = (words: string, letterWidth: number): string => {
    const letters = Array.from(words);
    const most = Math.floor((size.width - 32) / letterWidth);
    return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : words;
  };

  const parts = [
    tooltip(heading),
    element("rect", { ...size, fill: "white" }),
    text(fit(heading, 10.5), { x: 16, y: 26, "font-size": 15, "font-weight": "bold" }),
    text(fit(caption, 6.6), { x: 16, y: 47, fill: "#555" }),
    ...x.ticks.flatMap(({ value, text: label }) => [
      line(toX(value), grid ? top : bottom, toX(value), bottom + 4),
      text(label, { x: toX(value), y: bottom + 19, "text-anchor": "middle" }),
    ]),
    ...y.ticks.flatMap(({ value, text: label }) => [
      line(left - 4, toY(value), grid ? right : left, toY(value)),
      text(label, { x: left - 8, y: toY(value) + 4, "text-anchor": "end" }),
    ]),
    element("rect", { x: left, y: top, width, height, fill: "none", stroke: "#555" }),
    text(x.label, { x: left + width / 2, y: bottom + 43, "text-anchor": "middle" }),
    text(y.label, {
      transform: `translate(20 ${top + height / 2}) rotate(-90)`,
      "text-anchor": "middle",
    }),
    ...legend.flatMap(({ name, colour }, k) => [
      element("circle", { cx: right + 18, cy: top + 8 + 18 * k, r: 4, fill: colour }),
      text(name, { x: right + 28, y: top + 12 + 18 * k }),
    ]),
    ...draw(toX, toY),
  ];
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    ...size,
    viewBox: `0 0 ${size.width} ${size.height}`,
    role: "img",
    "font-family": "sans-serif",
    "font-size": 12,
  };
  return `${element("svg", root, `\n${parts.join("\n")}\n`)}\n`;
}
