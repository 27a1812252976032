import { box, button, element } from "../dom.js";

/** Panels by title, of which one is shown at a time. */
export function tabs(panels: Readonly<Record<string, HTMLElement>>): HTMLElement[] {
  const pages = Object.entries(panels).map(([title, content], index) => ({
    tab: button(title, () => open(index), { role: "tab" }),
    panel: element("section", { role: "tabpanel", ariaLabel: title }, content),
  }));
  let current = 0;

  function open(index: number): void {
    current = (index + pages.length) % pages.length;
    pages.forEach(({ tab, panel }, i) => {
      tab.ariaSelected = String(i === current);
      tab.tabIndex = i === current ? 0 : -1;
      panel.hidden = i !== current;
    });
  }

  const list = box("tabs", ...pages.map(({ tab }) => tab));
  list.role = "tablist";
  list.onkeydown = ({ key }) => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    open(current + (key === "ArrowLeft" ? -1 : 1));
    pages[current].tab.focus();
  };
  open(0);
  return [list, ...pages.map(({ panel }) => panel)];
}
