import { defineComponent, h } from "vue";
import type { VNode } from "vue";
import type { Race, Races } from "../speed.js";

/** The site's configuration fills this in from the saved benchmark figures. */
declare const RACES_BY_BENCHMARK: Record<string, Races | undefined>;

/** The benchmarks count no win or loss among times below this. */
const NEGLIGIBLE_SECONDS = 0.02;

const inWords = (seconds: number): string =>
  seconds < 0.9995
    ? `${Number((1000 * seconds).toPrecision(3))} ms`
    : `${Number(seconds.toPrecision(3))} s`;

/** The peer's time over krylov's. Having no right answer counts as taking for ever. */
const gain = ({ seconds, peer }: Race): number =>
  seconds === undefined ? 0 : (peer?.seconds ?? Infinity) / seconds;

/** A logarithmic axis that spans these times with whole decades. */
function axisOf(times: number[]): { ticks: number[]; place: (seconds: number) => number } {
  const low = Math.floor(Math.log10(Math.min(...times)));
  const decades = Math.max(Math.ceil(Math.log10(Math.max(...times))) - low, 1);
  return {
    ticks: Array.from({ length: decades + 1 }, (_, i) => 10 ** (low + i)),
    place: (seconds) => (100 * (Math.log10(seconds) - low)) / decades,
  };
}

function rowView(race: Race, { ticks, place }: ReturnType<typeof axisOf>): VNode {
  const { problem, seconds, peer } = race;
  const mark = (kind: string, from: number, to?: number): VNode =>
    h("i", {
      class: kind,
      style: { left: `${place(from)}%`, width: to && `${place(to) - place(from)}%` },
    });
  const marks = ticks.map((tick) => mark("grid", tick));
  if (seconds && peer && Math.max(seconds, peer.seconds) > NEGLIGIBLE_SECONDS) {
    const [from, to] = [seconds, peer.seconds].sort((a, b) => a - b);
    marks.push(mark(gain(race) < 1 ? "loss" : "win", from, to));
  }
  if (peer) marks.push(mark("dot peer", peer.seconds));
  if (seconds) marks.push(mark("dot ours", seconds));
  return h("div", { class: "row", role: "row" }, [
    h("span", { class: "problem", role: "rowheader" }, problem),
    h("span", { class: "track", "aria-hidden": true }, marks),
    h("span", { class: "our-time", role: "cell" }, seconds ? inWords(seconds) : "failed"),
    h("span", { class: "peer-time", role: "cell" }, [
      peer ? inWords(peer.seconds) : "failed",
      h("small", peer && ` ${peer.label}`),
    ]),
  ]);
}

function captionOf({ headline = "", processor, date }: Races, cores: number): string {
  const place = `${cores === 1 ? "one core" : `${cores} cores`} (${processor}, ${date})`;
  return `${headline} Times are of whole calls on ${place}. Further left is faster.`;
}

/**
 * `<SpeedChart benchmark="systems" />` draws krylov's time beside that of the fastest peer, for each
 * problem of a saved benchmark. `cores` is the most that were measured unless it is stated.
 */
export const SpeedChart = defineComponent(
  (props: { benchmark: string; cores?: number }) => () => {
    const saved = RACES_BY_BENCHMARK[props.benchmark];
    const cores = props.cores ?? Math.max(...(saved?.races ?? []).map((race) => race.cores));
    const races = saved?.races.filter((race) => race.cores === cores) ?? [];
    const times = races.flatMap(({ seconds, peer }) => [seconds ?? [], peer?.seconds ?? []].flat());
    if (!saved || times.length === 0) return null;

    const axis = axisOf(times);
    const labels = axis.ticks.map((tick) =>
      h("small", { style: { left: `${axis.place(tick)}%` } }, inWords(tick)),
    );
    const head = h("div", { class: "row head", role: "row" }, [
      h("span", { class: "problem", role: "columnheader" }, "Problem"),
      h("span", { class: "track", "aria-hidden": true }, labels),
      h("span", { class: "our-time", role: "columnheader" }, [
        h("i", { class: "dot ours" }),
        "krylov",
      ]),
      h("span", { class: "peer-time", role: "columnheader" }, [
        h("i", { class: "dot peer" }),
        "Fastest peer",
      ]),
    ]);
    const rows = races.sort((a, b) => gain(b) - gain(a)).map((race) => rowView(race, axis));
    return h("figure", { class: "speed-chart" }, [
      h("div", { role: "table", "aria-label": `Times of ${props.benchmark}` }, [head, ...rows]),
      h("figcaption", captionOf(saved, cores)),
    ]);
  },
  { props: ["benchmark", "cores"] },
);
