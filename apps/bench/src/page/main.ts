import { byId, element } from "./dom.js";
import { Engine } from "./engine.js";
import { messageOf, plural } from "./format.js";
import { orthogonalityPanel } from "./panels/orthogonality.js";
import { peersPanel } from "./panels/peers.js";
import { ProblemPanel } from "./panels/problem.js";
import { singularValuesPanel } from "./panels/singular-values.js";
import { solversPanel } from "./panels/solvers.js";
import { tabs } from "./widgets/tabs.js";

function threadControl(engine: Engine, most: number): HTMLElement {
  if (most === 1) {
    const reason = crossOriginIsolated ? "" : ": the page is not cross-origin isolated";
    return element("span", { className: "badge idle" }, `1 thread${reason}`);
  }
  const counts = Array.from({ length: most }, (_, i) => most - i);
  const items = counts.map((count) => new Option(plural(count, "thread"), String(count)));
  const select = element("select", { ariaLabel: "Threads" }, ...items);
  select.onchange = () => (engine.threads = Number(select.value));
  return select;
}

async function start(): Promise<void> {
  const engine = new Engine();
  const { entries, threads } = await engine.call("catalogue", {});
  const problem = new ProblemPanel(engine, entries);
  const bench = { engine, entries, problem };
  const solvers = solversPanel(bench);
  const panels = {
    Solvers: solvers.node,
    "Singular values": singularValuesPanel(bench),
    Orthogonality: orthogonalityPanel(bench),
    "Native peers": peersPanel(),
  };
  byId("threads").append(threadControl(engine, threads));
  byId("problem").append(problem.node);
  byId("panels").replaceChildren(...tabs(panels));
  problem.open();
  await solvers.start();
}

start().catch((error) => {
  byId("panels").replaceChildren(element("p", { role: "alert" }, messageOf(error)));
});
