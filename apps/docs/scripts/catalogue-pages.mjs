// The Markdown of the catalogue, from the metadata of registry entries.
import { page, table } from "./markdown.mjs";

const optionsOf = (call) =>
  `[the options of ${call}](../../api/calls/${call}.md#options-of-${call.toLowerCase()})`;
const named = (call) => (name) => `${call}, { method: ${name} })`;

/** For each kind: its heading, how an entry is used, and the options that all its entries take. */
const KINDS = {
  solver: { title: "Solvers", use: named("solve(A, b"), shared: optionsOf("solve") },
  "least-squares": {
    title: "Least squares",
    use: named("lstsq(A, b"),
    shared: optionsOf("lstsq"),
  },
  svd: { title: "Singular values", use: named("svds(A, k"), shared: optionsOf("svds") },
  eigen: { title: "Eigenvalues", use: named("eigsh(A, k"), shared: optionsOf("eigsh") },
  nonlinear: {
    title: "Nonlinear methods",
    use: named("minimize(f, x0"),
    shared: "[the options of every nonlinear method](../../nonlinear.md)",
  },
  preconditioner: {
    title: "Preconditioners",
    use: (name, { approximates }) =>
      `${approximates === "A" ? "solve" : "lstsq"}(A, b, { preconditioner: ${name} })`,
  },
  format: { title: "Storage formats" },
  operator: { title: "Operators" },
  file: { title: "File formats" },
  problem: { title: "Problems", use: (name) => `registry.get("problem", ${name}).create(options)` },
  benchmark: { title: "Benchmarks" },
};

const NEEDS = {
  symmetric: "a symmetric or Hermitian matrix",
  definite: "definiteness",
  adjoint: "products with the adjoint",
  entries: "the entries of A",
  consistent: "b in the range of A",
};
const BRIEF_NEEDS = { symmetric: "Hermitian", adjoint: "Aᴴ", consistent: "b in range" };
const SUPPORTS = {
  complex: "complex numbers",
  preconditioner: "a preconditioner",
  distributed: "MPI",
};

/** Metadata stays text: whatever Markdown, HTML, Vue or a formula could read becomes an entity. */
const text = (value) =>
  String(value)
    .trim()
    .replace(/\s+/g, " ")
    .replace(/[\\`*_{}[\]<>&|$#~:@"]|^[-+=]|(?<=^\d+)[.)]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const code = (value) => `<code>${text(value)}</code>`;
const literal = (value) => code(typeof value === "number" ? value : JSON.stringify(value));

const pathOf = ({ kind, name }) =>
  `${kind}/${name.replace(/[^A-Za-z0-9-]/gu, (sign) => `_${sign.codePointAt(0)}_`)}.md`;

const inWords = (flags, words) =>
  Object.entries(flags)
    .filter(([, value]) => value)
    .map(([key, value]) => text(value === true ? (words[key] ?? key) : value))
    .join("; ");

function valuesOf({ type, choices = [], min, above, max, below }) {
  const limits = Object.entries({ "≥": min, ">": above, "≤": max, "<": below })
    .filter(([, limit]) => Number.isFinite(limit))
    .map(([sign, limit]) => ` ${sign}\u00a0${limit}`);
  const kind = type === "choice" ? [] : [text(type + limits.join(" and"))];
  return [...kind, ...[...choices, ...(max === Infinity ? [max] : [])].map(literal)].join(", ");
}

function optionsSection(title, specs = {}) {
  const items = Object.entries(specs).map(([name, spec]) => {
    const standard = spec.default === undefined ? "" : `; default ${literal(spec.default)}`;
    return `- **${code(name)}**: ${valuesOf(spec)}${standard}<br>${text(spec.summary)}`;
  });
  return items.length > 0 && `## ${title}\n\n${items.join("\n")}`;
}

function entryPage(entry) {
  const { title, use, shared } = KINDS[entry.kind];
  const facts = Object.entries({
    Kind: `[${title}](../index.md#${entry.kind}), ${text(entry.tier)}`,
    Use: use && code(use(JSON.stringify(entry.name), entry)),
    Needs: inWords(entry.requires, NEEDS),
    Supports: inWords(entry.supports, SUPPORTS),
    Approximates: entry.approximates && text(entry.approximates),
    Extensions: entry.extensions?.map(code).join(", "),
    Storage: entry.storage && text(entry.storage),
    Reference: entry.reference && text(entry.reference),
  }).filter(([, value]) => value);
  const own = optionsSection("Options", entry.options);
  return page([
    `# ${text(entry.name)} (${entry.kind})`,
    text(entry.summary.replace(/\.?$/, ".")),
    entry.advice && text(entry.advice),
    facts.map(([label, value]) => `- **${label}:** ${value}`).join("\n"),
    own,
    shared && `It ${own ? "also " : ""}takes ${shared}, but for those of the automatic choice.`,
    optionsSection("Options for writing", entry.writeOptions),
  ]);
}

function indexSection(kind, entries) {
  const ofKind = entries.filter((entry) => entry.kind === kind);
  const cellsOf = (entry) => [
    `[${text(entry.name)}](${pathOf(entry)})`,
    text(entry.summary),
    inWords(entry.requires, BRIEF_NEEDS),
    text(entry.storage ?? ""),
  ];
  // Kinds such as file formats state neither needs nor storage.
  const width = ofKind.some((entry) => cellsOf(entry).slice(2).join("")) ? 4 : 2;
  const list = (tier, head) => {
    const rows = ofKind.filter((entry) => entry.tier === tier).map(cellsOf);
    const narrow = (cells) => cells.slice(0, width);
    return (
      rows.length > 0 && table(narrow([head, "Summary", "Needs", "Storage"]), rows.map(narrow))
    );
  };
  return [
    `## ${KINDS[kind].title} {#${kind}}`,
    list("recommended", "Name"),
    ofKind.some((entry) => entry.tier === "classic") &&
      "These are classic, for study and comparison.",
    list("classic", "Classic"),
  ];
}

/** Pairs of a relative path and a text: an index, a page for each entry, and their sidebar. */
export function cataloguePages(entries) {
  const kinds = Object.keys(KINDS).filter((kind) => entries.some((entry) => entry.kind === kind));
  const index = page([
    "---\nsearch: false\naside: false\npageClass: catalogue\n---",
    "# Catalogue",
    "Every entry of the registry, as it describes itself, with the recommended ones first. " +
      "For a real matrix, Hermitian means symmetric. [Which method?](../which-method.md) helps to choose.",
    kinds.map((kind) => `[${KINDS[kind].title}](#${kind})`).join(" · "),
    ...kinds.flatMap((kind) => indexSection(kind, entries)),
  ]);
  const sidebar = kinds.map((kind) => ({
    text: KINDS[kind].title,
    collapsed: true,
    items: entries
      .filter((entry) => entry.kind === kind)
      .sort((a, b) => (a.tier === "classic") - (b.tier === "classic"))
      .map((entry) => ({ text: text(entry.name), link: `/catalogue/${pathOf(entry)}` })),
  }));
  return [
    ["index.md", index],
    ["sidebar.json", JSON.stringify(sidebar)],
    ...entries.map((entry) => [pathOf(entry), entryPage(entry)]),
  ];
}
