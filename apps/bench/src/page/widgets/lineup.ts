import type { Kind } from "krylov";
import type { Contestant, Facts, Listing } from "../../protocol.js";
import { box, button, element, hint } from "../dom.js";
import { objection, serves, suggest } from "../fit.js";
import type { Pairing } from "../fit.js";
import { OptionForm } from "./option-form.js";

const TITLES: Partial<Record<Kind, string>> = {
  solver: "Linear systems",
  "least-squares": "Least squares",
  svd: "Singular values",
  preconditioner: "Preconditioners",
};

/** A menu of entries by kind and tier, with the options of the chosen one. */
class Picker {
  readonly select: HTMLSelectElement;
  readonly settings = box("settings");
  form = new OptionForm({});
  private offered: readonly Listing[] = [];

  constructor(ariaLabel: string) {
    this.select = element("select", { ariaLabel, onchange: () => this.showSettings() });
  }

  get entry(): Listing | undefined {
    return this.offered[this.select.selectedIndex - 1];
  }

  /** @param absent The first item, which stands for no entry. */
  offer(absent: string, entries: readonly Listing[], facts: Facts, chosen?: Listing): void {
    const groupOf = ({ kind, tier }: Listing): string =>
      `${TITLES[kind]}${tier === "classic" ? ", classic" : ""}`;
    const labels = [...new Set(entries.map(groupOf))];
    const groups = labels.map((label) => entries.filter((entry) => groupOf(entry) === label));
    const item = (entry: Listing): HTMLOptionElement => {
      const reason = objection(entry, facts);
      const text = reason ? `${entry.name}: ${reason}` : entry.name;
      const state = { disabled: reason !== undefined, selected: entry === chosen };
      return element("option", { value: entry.name, title: entry.summary, ...state }, text);
    };
    this.offered = groups.flat();
    this.select.replaceChildren(
      new Option(absent, ""),
      ...groups.map((group, i) => element("optgroup", { label: labels[i] }, ...group.map(item))),
    );
    this.select.disabled = entries.length === 0;
    this.select.selectedIndex = chosen ? this.offered.indexOf(chosen) + 1 : 0;
    this.showSettings();
  }

  private showSettings(): void {
    const { entry } = this;
    this.form = new OptionForm(entry?.options ?? {});
    this.settings.replaceChildren();
    if (!entry) return;
    const name = element("b", {}, entry.name);
    this.settings.append(hint(name, ` ${entry.summary}. ${entry.advice ?? ""}`), this.form.node);
  }
}

/** The list of methods to compare, each with its preconditioner and options. */
export class Lineup {
  readonly node: HTMLElement;
  private readonly list = element("ol", { className: "lineup" });
  private readonly rows = new Set<() => Contestant>();
  private readonly entries: readonly Listing[];
  private readonly kinds: readonly Kind[];
  private matrix: { facts: Facts; kind: Kind; signature: string } | undefined;

  constructor(entries: readonly Listing[], kinds: readonly Kind[]) {
    this.entries = entries;
    this.kinds = kinds;
    const add = button("+ Add a method", () => this.add({})?.focus(), { className: "quiet" });
    this.node = box("methods", this.list, add);
  }

  get contestants(): Contestant[] {
    return Array.from(this.rows, (read) => read());
  }

  /** Keeps the list for a matrix of the same sort, and otherwise suggests a new one. */
  adapt(facts: Facts, kind: Kind): void {
    const { symmetric, positive, complex, adjoint, entries } = facts;
    const signature = [kind, symmetric, positive, complex, adjoint, !entries].join();
    if (signature === this.matrix?.signature) return;
    this.matrix = { facts, kind, signature };
    this.rows.clear();
    this.list.replaceChildren();
    for (const pairing of suggest(this.entries, kind, facts)) this.add(pairing);
  }

  private add(pairing: Pairing): HTMLElement | undefined {
    if (!this.matrix) return undefined;
    const { facts, kind } = this.matrix;
    const [method, preconditioner] = [new Picker("Method"), new Picker("Preconditioner")];
    const offerPreconditioners = (chosen?: Listing): void => {
      const { entry } = method;
      const served = entry?.supports.preconditioner ? entry.kind : undefined;
      const offered = this.entries.filter(
        (other) => other.kind === "preconditioner" && served && serves(other, served),
      );
      preconditioner.offer(entry ? "no preconditioner" : "its own choice", offered, facts, chosen);
    };
    const methods = this.kinds.flatMap((kind) => this.entries.filter((e) => e.kind === kind));
    method.offer("auto", methods, facts, pairing.method);
    method.select.addEventListener("change", () => offerPreconditioners(preconditioner.entry));
    offerPreconditioners(pairing.preconditioner);
    preconditioner.select.hidden = kind === "svd";

    const read = (): Contestant => ({
      kind: method.entry?.kind ?? kind,
      method: method.entry?.name ?? "auto",
      options: method.form.values,
      preconditioner: preconditioner.entry?.name,
      preconditionerOptions: preconditioner.entry && preconditioner.form.values,
    });
    const automatic = hint("The library picks a method from the properties of the matrix.");
    const drawer = box("drawer", method.settings, preconditioner.settings, automatic);
    const reveal = (open: boolean): void => {
      drawer.hidden = !open;
      toggle.ariaExpanded = String(open);
    };
    const discard = (): void => {
      this.rows.delete(read);
      row.remove();
    };
    const toggle = button("Options", () => reveal(Boolean(drawer.hidden)), { className: "quiet" });
    const remove = button("×", discard, { className: "quiet", ariaLabel: "Remove" });
    const line = box("line", method.select, preconditioner.select, toggle, remove);
    const row = element("li", {}, line, drawer);
    reveal(false);
    this.rows.add(read);
    this.list.append(row);
    return method.select;
  }
}
