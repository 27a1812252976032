import type { Facts, Listing, Options, Source } from "../../protocol.js";
import { box, button, element, field, hint } from "../dom.js";
import { Cancelled } from "../engine.js";
import type { Engine } from "../engine.js";
import { count, messageOf } from "../format.js";
import { OptionForm, withOptions } from "../widgets/option-form.js";
import { drawPattern } from "../widgets/pattern.js";

/** A matrix that the worker has made or read. */
export interface Loaded {
  readonly name: string;
  readonly source: Source;
  readonly facts: Facts;
}

/** What a visitor sees first: small enough for a phone, and hard enough to tell methods apart. */
const OPENING = { problem: "poisson2d", options: { weights: "random" } };

function describe(facts: Facts): HTMLElement[] {
  const {
    rows,
    cols,
    complex,
    symmetric,
    entries,
    ownRightHandSide,
    title,
    notes = [],
    columnNames,
    rowLabels,
  } = facts;
  const symmetry = symmetric ? (complex ? "Hermitian" : "symmetric") : "nonsymmetric";
  const lines = {
    ...(title && { Title: title }),
    Size: `${count(rows)} × ${count(cols)}`,
    Entries: entries ? count(entries.count) : "matrix-free",
    Kind: `${complex ? "complex" : "real"}, ${rows === cols ? symmetry : "rectangular"}`,
    b: ownRightHandSide ? "its own" : "A·ones",
    ...(columnNames && { Columns: columnNames.join(", ") }),
    ...(rowLabels && { Rows: rowLabels.join(", ") }),
    ...(notes.length > 0 && { Read: notes.join("; ") }),
  };
  const items = Object.entries(lines).flatMap(([term, text]) => [
    element("dt", {}, term),
    element("dd", {}, text),
  ]);
  const picture = entries ? [box("pattern", drawPattern(entries.pattern))] : [];
  return [...picture, element("dl", {}, ...items)];
}

/** Picks a generated problem or takes a file, and shows the matrix. */
export class ProblemPanel {
  readonly node: HTMLElement;
  /** The newest choice once it is loaded; nothing if that failed. */
  loaded: Promise<Loaded | undefined> = Promise.resolve(undefined);
  /** Told `undefined` when the choice changes, and then the new matrix if it loads. */
  readonly listeners: ((loaded: Loaded | undefined) => void)[] = [];
  private readonly engine: Engine;
  private readonly problems: readonly Listing[];
  private readonly formats: readonly Listing[];
  private readonly select = element("select", { onchange: () => this.pick() });
  private readonly fileItem = new Option("", "");
  private readonly settings = box("settings");
  private readonly view = box("matrix");
  private newest = 0;

  constructor(engine: Engine, entries: readonly Listing[]) {
    this.engine = engine;
    this.problems = entries.filter(({ kind }) => kind === "problem");
    this.formats = entries.filter(({ kind }) => kind === "file");
    const items = this.problems.map(({ name, summary }) =>
      element("option", { title: summary }, name),
    );
    this.select.append(...items.sort((a, b) => a.text.localeCompare(b.text, "en")));
    this.node = box(
      "stack",
      field("Generated problem", this.select),
      this.settings,
      this.dropZone(),
      this.view,
    );
  }

  /** Loads the opening problem. */
  open(): void {
    this.select.value = OPENING.problem;
    this.pick(OPENING.options);
  }

  private dropZone(): HTMLElement {
    const input = element("input", { type: "file" });
    input.onchange = () => {
      this.take(input.files?.[0]);
      // The same file may be chosen again once it is mended.
      input.value = "";
    };
    const zone = element(
      "label",
      { className: "drop" },
      element("b", {}, "Drop or choose a file"),
      element(
        "small",
        {},
        `${this.formats.map(({ name }) => name).join(", ")}. It is not uploaded.`,
      ),
      input,
    );
    // A file may be dropped anywhere on the page.
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.toggle("armed", event.type === "dragover");
      if (event.type === "drop") this.take(event.dataTransfer.files[0]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag);
    return zone;
  }

  private pick(initial?: Options): void {
    const entry = this.problems.find(({ name }) => name === this.select.value);
    if (!entry) return;
    this.fileItem.remove();
    const form = new OptionForm(entry.options, initial);
    const generate = (): void => {
      const options = form.values;
      const source = { id: ++this.newest, problem: entry.name, options };
      this.loaded = this.load(withOptions(entry.name, options), source);
    };
    form.node.onchange = generate;
    this.settings.replaceChildren(hint(`${entry.summary}.`), form.node);
    generate();
  }

  private take(file: File | undefined): void {
    if (!file) return;
    this.fileItem.text = `File: ${file.name}`;
    this.select.prepend(this.fileItem);
    this.fileItem.selected = true;
    const form = new OptionForm(Object.assign({}, ...this.formats.map(({ options }) => options)));
    const choices = element("details", {}, element("summary", {}, "Options of reading"), form.node);
    const read = (): void => {
      const source = { id: ++this.newest, file, options: form.values };
      this.loaded = this.load(file.name, source);
      // An error may name the option that settles it.
      void this.loaded.then((loaded) => (choices.open ||= !loaded));
    };
    form.node.onchange = read;
    this.settings.replaceChildren(choices);
    read();
  }

  private async load(name: string, source: Source): Promise<Loaded | undefined> {
    const { engine, view, listeners } = this;
    for (const listener of listeners) listener(undefined);
    view.replaceChildren(
      box(
        "bar",
        hint(`Loading ${name}…`),
        button("Cancel", () => engine.cancel()),
      ),
    );
    try {
      const loaded = { name, source, facts: await engine.call("describe", { source }) };
      view.replaceChildren(...describe(loaded.facts));
      for (const listener of listeners) listener(loaded);
      return loaded;
    } catch (error) {
      if (source.id !== this.newest) return undefined;
      const text = `${name}: ${messageOf(error)}`;
      const alert = element("p", { role: "alert" }, text);
      view.replaceChildren(error instanceof Cancelled ? hint(text) : alert);
      return undefined;
    }
  }
}
