// The Markdown of the catalogue, from the metadata of registry entries.

const shared = "[the options of every solver](../../stopping.md#options-of-every-solver)";
const spectral = "[the options of every spectral method](../../svd.md)";
const named = (call) => (name) => `${call}, { method: ${name} })`;

/** For each kind: its heading, how an entry is used, and the options that all its entries take. */
const KINDS = {
  solver: { title: "Solvers", use: named("solve(A, b"), shared },
  "least-squares": {
    title: "Least squares",
    use: named("lstsq(A, b"),
    shared: `${shared} and [those of every fit](../../least-squares.md)`,
  },
  svd: { title: "Singular values", use: named("svds(A, k"), shared: spectral },
  eigen: { title: "Eigenvalues", use: named("eigsh(A, k"), shared: spectral },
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

const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

const page = (blocks) => `${blocks.filter(Boolean).join("\n\n")}\n`;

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
    shared && `It ${own ? "also " : ""}takes ${shared}.`,
    optionsSection("Options for writing", entry.writeOptions),
  ]);
}

function indexSection(kind, entries) {
  const list = (tier) => {
    const rows = entries
      .filter((entry) => entry.kind === kind && entry.tier === tier)
      .map((entry) => [`[${text(entry.name)}](${pathOf(entry)})`, text(entry.summary)]);
    return rows.length > 0 && table([tier === "classic" ? "Classic" : "Name", "Summary"], rows);
  };
  return [`## ${KINDS[kind].title} {#${kind}}`, list("recommended"), list("classic")];
}

/** Pairs of a relative path and a text: an index, a page for each entry, and their sidebar. */
export function cataloguePages(entries) {
  const kinds = Object.keys(KINDS).filter((kind) => entries.some((entry) => entry.kind === kind));
  const index = page([
    "---\nsearch: false\n---",
    "# Catalogue",
    "Every entry of the registry, as it describes itself. Classic entries are for study and " +
      "comparison. [Which method?](../which-method.md) helps to choose.",
    ...kinds.flatMap((kind) => indexSection(kind, entries)),
  ]);
  const sidebar = kinds.map((kind) => ({
    text: KINDS[kind].title,
    collapsed: true,
    items: entries
      .filter((entry) => entry.kind === kind)
      .map((entry) => ({ text: text(entry.name), link: `/catalogue/${pathOf(entry)}` })),
  }));
  return [
    ["index.md", index],
    ["sidebar.json", JSON.stringify(sidebar)],
    ...entries.map((entry) => [pathOf(entry), entryPage(entry)]),
  ];
}
