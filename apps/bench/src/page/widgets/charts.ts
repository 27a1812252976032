import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  Legend,
  LinearScale,
  LineElement,
  LogarithmicScale,
  PointElement,
  ScatterController,
  Tooltip,
} from "chart.js";
import type { Point, Scale } from "chart.js";
import { box, element } from "../dom.js";
import { percent } from "../format.js";

Chart.register(BarController, BarElement, ScatterController, LineElement, PointElement);
Chart.register(CategoryScale, LinearScale, LogarithmicScale, Legend, Tooltip);
// These greys and the palette can be read on the light page and on the dark one.
Chart.defaults.color = "#78828f";
Chart.defaults.borderColor = "#8892a02e";
Chart.defaults.font.family = "system-ui, sans-serif";
Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;

const PALETTE = "#2f6fed #e8833a #1fa588 #d6457f #8e63d8 #b59a12 #35aee0 #a5674a".split(" ");

export const colorOf = (index: number): string =>
  PALETTE[index] ?? `hsl(${(index * 137.5) % 360} 45% 55%)`;

/** A dot in the colour of a series. */
export function swatch(index: number): HTMLElement {
  const dot = element("span", { className: "swatch" });
  dot.style.background = colorOf(index);
  return dot;
}

export interface Axis {
  readonly title: string;
  readonly format: (value: number) => string;
  readonly scale?: "logarithmic" | "integer";
}

export interface Series<Value> {
  readonly label: string;
  readonly data: Value[];
  /** For a curve that is likely to lie on another. */
  readonly dashed?: boolean;
}

/** A chart under its title. */
class Figure {
  readonly node: HTMLElement;
  protected readonly canvas: HTMLCanvasElement;
  protected readonly frame: HTMLElement;

  constructor(title: string) {
    this.canvas = element("canvas", { role: "img", ariaLabel: title });
    this.frame = box("frame", this.canvas);
    this.node = element("figure", {}, element("h3", {}, title), this.frame);
  }
}

/** Puts the ticks of a logarithmic axis on evenly spaced powers of ten, if it spans several. */
function tickDecades(axis: Scale): void {
  const [low, high] = [Math.ceil(Math.log10(axis.min)), Math.floor(Math.log10(axis.max))];
  if (high - low < 2) return;
  const stride = Math.ceil((high - low) / 8);
  axis.ticks = [];
  for (let power = Math.ceil(low / stride) * stride; power <= high; power += stride) {
    axis.ticks.push({ value: 10 ** power });
  }
}

function scaleOf({ title, format, scale }: Axis): object {
  const callback = (value: number): string => format(value).replace(".0e", "e");
  const shared = { title: { display: true, text: title } };
  if (scale === "logarithmic") {
    return { ...shared, type: scale, ticks: { callback }, afterBuildTicks: tickDecades };
  }
  const precision = scale === "integer" ? 0 : undefined;
  return { ...shared, ticks: { callback, precision, maxTicksLimit: 7, maxRotation: 0 } };
}

const legend = { position: "bottom", labels: { boxWidth: 10, boxHeight: 10 } } as const;

const MARKERS = ["circle", "crossRot", "rect", "triangle", "cross"] as const;

/** Curves, or with `markers` points that stay apart where series coincide. */
export class Plot extends Figure {
  private readonly chart: Chart<"scatter">;
  private readonly canDraw: (point: Point) => boolean;
  private readonly markers: boolean;

  constructor(title: string, x: Axis, y: Axis, markers: boolean = false) {
    super(title);
    this.markers = markers;
    this.canDraw = (point) =>
      Number.isFinite(point.y) && (y.scale !== "logarithmic" || Number(point.y) > 0);
    const describe = (label: string | undefined, point: Point): string =>
      `${label}: ${y.format(Number(point.y))} at ${x.format(Number(point.x))}`;
    this.chart = new Chart(this.canvas, {
      type: "scatter",
      data: { datasets: [] },
      options: {
        parsing: false,
        interaction: { mode: "nearest", intersect: false },
        scales: { x: { ...scaleOf(x), min: 0 }, y: scaleOf(y) },
        plugins: {
          legend: { ...legend, labels: { ...legend.labels, usePointStyle: markers } },
          tooltip: {
            callbacks: { label: ({ dataset, raw }) => describe(dataset.label, raw as Point) },
          },
        },
      },
    });
  }

  show(series: readonly Series<Point>[]): void {
    const { chart, markers } = this;
    chart.data.datasets = series.map(({ label, data, dashed }, i) => ({
      label,
      data: data.filter(this.canDraw),
      showLine: !markers,
      borderColor: colorOf(i),
      backgroundColor: markers ? "transparent" : colorOf(i),
      borderWidth: 1.75,
      borderDash: dashed ? [6, 6] : [],
      pointStyle: MARKERS[markers ? i % MARKERS.length : 0],
      pointRadius: markers ? 5 : data.length < 3 ? 3 : 0,
    }));
    chart.update();
  }
}

/** Groups of horizontal bars, each a share from 0 to 1. */
export class Bars extends Figure {
  private readonly chart: Chart<"bar", (number | null)[]>;

  constructor(title: string, axis: string) {
    super(title);
    this.chart = new Chart(this.canvas, {
      type: "bar",
      data: { datasets: [] },
      options: {
        indexAxis: "y",
        scales: {
          x: { ...scaleOf({ title: axis, format: percent }), min: 0, max: 1 },
          y: { grid: { display: false }, ticks: { autoSkip: false } },
        },
        plugins: {
          legend: { ...legend, position: "top" },
          tooltip: {
            callbacks: { label: ({ dataset, raw }) => `${dataset.label}: ${percent(Number(raw))}` },
          },
        },
      },
    });
  }

  show(groups: readonly string[], series: readonly Series<number | null>[]): void {
    const { chart } = this;
    const barsIn = (i: number): number => series.filter(({ data }) => data[i] !== null).length;
    const most = Math.max(0, ...groups.map((_, i) => barsIn(i)));
    this.frame.style.height = `${90 + 12 * series.length + groups.length * (18 + 11 * most)}px`;
    chart.data.labels = groups.map((group) => group.split(", "));
    chart.data.datasets = series.map((bars, i) => ({
      ...bars,
      backgroundColor: colorOf(i),
      borderRadius: 2,
      maxBarThickness: 14,
      skipNull: true,
    }));
    chart.update();
  }
}
