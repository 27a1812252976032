import { defineComponent, h, onMounted, reactive, ref, shallowRef } from "vue";
import type { VNode } from "vue";
import type { Control, Example, Outcome, Picture } from "../examples/example.js";
import { paint } from "./paint.js";

// Each is loaded on demand, so that the other pages do not carry the library.
const EXAMPLES: Record<string, () => Promise<{ example: Example }>> = {
  heat: () => import("../examples/heat.js"),
  deblurring: () => import("../examples/deblurring.js"),
  "low-rank": () => import("../examples/low-rank.js"),
};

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

/** `<LiveExample name="heat" />` runs that example in the page, and again when a control moves. */
export const LiveExample = defineComponent(
  (props: { name: string }) => {
    const example = shallowRef<Example>();
    const outcome = shallowRef<Outcome>();
    const failure = ref<string>();
    const busy = ref(true);
    const settings = reactive<Record<string, number>>({});
    let timer: number | undefined;

    function run(): void {
      try {
        outcome.value = example.value?.run({ ...settings });
        failure.value = undefined;
      } catch (error) {
        failure.value = String(error);
      }
      busy.value = false;
    }

    /** Waits for a dragged slider to rest, so that a slow run does not make it stick. */
    function change(key: string, value: number): void {
      settings[key] = value;
      busy.value = true;
      clearTimeout(timer);
      timer = window.setTimeout(run, example.value?.instant ? 0 : 120);
    }

    onMounted(async () => {
      try {
        example.value = (await EXAMPLES[props.name]()).example;
        for (const [key, { start }] of Object.entries(example.value.controls)) change(key, start);
      } catch (error) {
        failure.value = String(error);
      }
    });

    return () => {
      const controls = Object.entries(example.value?.controls ?? {}).map(([key, control]) =>
        controlView(control, settings[key], (value) => change(key, value)),
      );
      const shown = outcome.value ? outcomeView(outcome.value) : [h("p", "Computing…")];
      return h("section", { class: "live-example", "aria-busy": busy.value }, [
        h("div", { class: "controls" }, controls),
        ...(failure.value ? [h("p", { role: "alert" }, failure.value)] : shown),
      ]);
    };
  },
  { props: ["name"] },
);
