import { defineComponent, h, onMounted, onUnmounted, reactive, ref, shallowRef } from "vue";
import type { VNode } from "vue";
import type { Control, Outcome, Picture, Reply, Request } from "../examples/example.js";
import { paint } from "./paint.js";

/** A slider or a list. Either one's value is a number: a list gives the index of its choice. */
function controlView(control: Control, value: number, set: (value: number) => void): VNode {
  const onInput = (event: Event): void => set(Number((event.target as HTMLInputElement).value));
  const { label } = control;
  if ("choices" in control) {
    const options = control.choices.map((choice, i) => h("option", { value: i }, choice));
    return h("label", [h("span", label), h("select", { value, onInput }, options)]);
  }
  const { min, max, step, unit = "" } = control;
  return h("label", [
    h("span", [`${label}: `, h("b", `${value}${unit}`)]),
    h("input", { type: "range", min, max, step, value, onInput }),
  ]);
}

function pictureView(picture: Picture): VNode {
  const draw = ({ el }: VNode): void => paint(el as HTMLCanvasElement, picture);
  const { caption } = picture;
  return h("figure", [
    h("canvas", { role: "img", "aria-label": caption, onVnodeMounted: draw, onVnodeUpdated: draw }),
    h("figcaption", caption),
  ]);
}

function outcomeView({ pictures, figures }: Outcome): VNode[] {
  const facts = Object.entries(figures).map(([name, value]) =>
    h("div", [h("dt", name), h("dd", value)]),
  );
  return [
    h("div", { class: "pictures" }, pictures.map(pictureView)),
    h("dl", { "aria-live": "polite" }, facts),
  ];
}

/** `<LiveExample name="heat" />` runs that example in a worker, and again when a control moves. */
export const LiveExample = defineComponent(
  (props: { name: string }) => {
    const controls = shallowRef<Record<string, Control>>({});
    const outcome = shallowRef<Outcome>();
    const failure = ref<string>();
    const busy = ref(true);
    const settings = reactive<Record<string, number>>({});
    let worker: Worker | undefined;
    /** Whether the settings have changed since the worker was last asked. */
    let isOutdated = false;

    const ask = (request: Request): void => worker?.postMessage(request);

    /** One run goes at a time, so a dragged slider skips the values that it has left behind. */
    function runIfOutdated(): void {
      busy.value = isOutdated;
      if (isOutdated) ask({ name: props.name, settings: { ...settings } });
      isOutdated = false;
    }

    function change(key: string, value: number): void {
      settings[key] = value;
      isOutdated = true;
      if (!busy.value) runIfOutdated();
    }

    function receive(reply: Reply): void {
      controls.value = reply.controls ?? controls.value;
      for (const [key, { start }] of Object.entries(reply.controls ?? {})) change(key, start);
      outcome.value = reply.outcome;
      failure.value = reply.failure;
      runIfOutdated();
    }

    onMounted(() => {
      worker = new Worker(new URL("../examples/worker.ts", import.meta.url), { type: "module" });
      worker.onmessage = ({ data }: MessageEvent<Reply>) => receive(data);
      worker.onerror = ({ message }) => receive({ failure: message ?? "The worker did not load." });
      ask({ name: props.name });
    });
    onUnmounted(() => worker?.terminate());

    return () => {
      const inputs = Object.entries(controls.value).map(([key, control]) =>
        controlView(control, settings[key], (value) => change(key, value)),
      );
      const shown = outcome.value ? outcomeView(outcome.value) : [h("p", "Computing…")];
      return h("section", { class: ["live-example", props.name], "aria-busy": busy.value }, [
        h("div", { class: "controls" }, inputs),
        ...(failure.value ? [h("p", { role: "alert" }, failure.value)] : shown),
      ]);
    };
  },
  { props: ["name"] },
);
