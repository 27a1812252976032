export type Child = Node | string;

/** Makes an element. Strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export const box = (className: string, ...children: Child[]): HTMLElement =>
  element("div", { className }, ...children);

export const hint = (...children: Child[]): HTMLElement =>
  element("p", { className: "hint" }, ...children);

export const button = (
  text: string,
  onclick: () => void,
  properties: Partial<HTMLButtonElement> = {},
): HTMLButtonElement => element("button", { type: "button", onclick, ...properties }, text);

/** A control under its label. */
export function field(label: string, control: HTMLElement): HTMLElement {
  control.ariaLabel = label;
  return element("label", { className: "field" }, element("span", {}, label), control);
}

/** An element of index.html. */
export function byId(id: string): HTMLElement {
  const node = document.getElementById(id);
  if (!node) throw new Error(`The page has no element "${id}".`);
  return node;
}
