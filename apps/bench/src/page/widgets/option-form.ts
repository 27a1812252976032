import type { OptionSpec, OptionSpecs } from "krylov";
import type { Options } from "../../protocol.js";
import { box, element, field } from "../dom.js";

const TYPED = ["number", "integer", "string", "vector", "names"];

const choicesOf = ({ type, choices = [] }: OptionSpec): readonly unknown[] =>
  type === "boolean" ? [false, true, ...choices] : choices;

const show = (value: unknown): string =>
  Array.isArray(value) ? value.join(", ") : String(value ?? "");

/** Text that does not parse is passed on as it is, so that the library says what it expected. */
function parse(spec: OptionSpec, text: string): unknown {
  const choice = choicesOf(spec).find((value) => show(value) === text);
  if (choice !== undefined || spec.type === "string" || spec.type === "names")
    return choice ?? text;
  const numbers = (spec.type === "vector" ? text.split(/[\s,]+/) : [text]).map(Number);
  if (numbers.some(Number.isNaN)) return text;
  return spec.type === "vector" ? numbers : numbers[0];
}

function controlFor(spec: OptionSpec): HTMLInputElement | HTMLSelectElement {
  if (TYPED.includes(spec.type)) {
    return element("input", { placeholder: "default", spellcheck: false, autocomplete: "off" });
  }
  const choices = choicesOf(spec).map(show);
  const unset = choices.includes(show(spec.default)) ? [] : [new Option("default", "")];
  return element("select", {}, ...unset, ...choices.map((choice) => new Option(choice)));
}

/** A field for each option that can be typed or picked. */
export class OptionForm {
  readonly node = box("fields");
  private readonly controls;

  constructor(specs: OptionSpecs, initial: Options = {}) {
    this.controls = Object.entries(specs)
      .filter(([, spec]) => TYPED.includes(spec.type) || choicesOf(spec).length > 0)
      .filter(([, spec]) => !spec.aliasOf)
      .map(([name, spec]) => {
        const control = controlFor(spec);
        control.value = show(initial[name] ?? spec.default);
        const labelled = field(name, control);
        labelled.append(element("small", {}, spec.summary));
        this.node.append(labelled);
        return { name, spec, control };
      });
  }

  /** The options that differ from their defaults. */
  get values(): Options {
    return Object.fromEntries(
      this.controls.flatMap(({ name, spec, control }) => {
        const text = control.value.trim();
        return text === "" || text === show(spec.default) ? [] : [[name, parse(spec, text)]];
      }),
    );
  }
}

/** A name with its options, such as "gmres (restart 50)". */
export function withOptions(name: string, options: Options = {}): string {
  const notes = Object.entries(options).map(([key, value]) => `${key} ${show(value)}`);
  return notes.length > 0 ? `${name} (${notes.join(", ")})` : name;
}
