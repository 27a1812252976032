// The reference by task: a page for each main call, with its options and result as the compiler sees them.
import ts from "typescript";
import { page, table } from "./markdown.mjs";

/** The main calls: the task, the page of the manual, and the catalogue's kind of method. */
export const CALLS = {
  solve: ["Solve a square system", "first-solve", "solver"],
  createSolver: ["Solve many times with one matrix", "repeated-solves", "solver"],
  lstsq: ["Fit by least squares", "least-squares", "least-squares"],
  svds: ["Find some singular values", "svd", "svd"],
  pca: ["Find principal components", "svd"],
  eigsh: ["Find eigenvalues of a symmetric matrix, or vibration modes", "eigenvalues", "eigen"],
  eigs: ["Find eigenvalues of any square matrix", "eigenvalues"],
  conditionNumber: ["Find the condition number", "svd"],
  minimize: ["Minimize a smooth function", "nonlinear", "nonlinear"],
};

/** The options that most callers look for. The others follow in their declared order. */
const FIRST = [
  "which",
  "mass",
  "damp",
  "weights",
  "rtol",
  "atol",
  "x0",
  "maxIterations",
  "method",
  "preconditioner",
  "preconditionerOptions",
  "shift",
];

/** Types whose declarations are spread over the members of a union. */
const TYPES = {
  method: "string | method",
  preconditioner: "string | factory | OperatorLike",
  preconditionerOptions: "object",
};

/** The meanings of names that many types share, for those that have no doc comment. */
const MEANINGS = {
  which: 'Which values are wanted. The default is `"largest"`.',
  converged: "True only if the answer passed its test.",
  status: '`"converged"`, or [why not](../../stopping.md#statuses).',
  message: "What happened and, if it did not converge, what to try.",
  iterations: "The steps that were taken.",
  products: "Products with A and with Aᴴ.",
  method: "The method, by its name.",
  preconditioner: "An operator that applies M⁻¹, or the name or the factory of one to build.",
  errorEstimate: "How far x is from the solution, if asked for.",
  largest: "The largest singular value.",
  smallest: "The smallest singular value.",
  solve: "Solves for one right-hand side.",
};

const oneLine = (text) => text.replace(/\s+/g, " ").trim();
const cell = (text) => text.replaceAll("|", "\\|");
const code = (text) => cell(`\`${oneLine(text)}\``);

/** A doc comment as Markdown, where a link to a name is that name as code. */
const prose = (parts) =>
  oneLine(ts.displayPartsToString(parts))
    .replace(/\{@link\s+(.+?)\s*\}/g, "`$1`")
    .replace(/`[^`]*`|[<$]/g, (found) => (found.length > 1 ? found : `&#${found.charCodeAt(0)};`));

/** The properties of any member of a union, as [name, type, meaning]. */
function fieldsOf(checker, members) {
  const fields = new Map();
  for (const symbol of members.flatMap((member) => member.getProperties())) {
    if (symbol.name.startsWith("__")) continue;
    const field = fields.get(symbol.name) ?? { types: new Set(), meanings: new Set() };
    fields.set(symbol.name, field);
    const [declaration] = symbol.declarations;
    const type = checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
    const written = declaration.type?.getText();
    if (ts.isMethodSignature(declaration)) {
      field.types.add(
        `(${declaration.parameters.map((one) => one.getText()).join(", ")}) => ${written}`,
      );
    } else if (type.isUnion() && type.types.every((one) => one.isStringLiteral())) {
      for (const one of type.types) field.types.add(JSON.stringify(one.value));
    } else field.types.add(written === "Matrix" ? checker.typeToString(type) : written);
    const meaning = prose(symbol.getDocumentationComment(checker));
    if (meaning) field.meanings.add(meaning);
  }
  return [...fields].map(([name, { types, meanings }]) => [
    name,
    [...types].join(" | "),
    [...meanings].join(" In a fit: ") || (MEANINGS[name] ?? ""),
  ]);
}

/** The members of an options type that apply when no method is named. */
function automaticMembers(checker, options) {
  const type = checker.getNonNullableType(options);
  return (type.isUnion() ? type.types : [type]).filter((member) => {
    const method = member.getProperty("method");
    return !method || method.flags & ts.SymbolFlags.Optional;
  });
}

const fieldTable = (head, fields) =>
  table(
    [head, "Type", "Meaning"],
    fields.map(([name, type, meaning]) => [`**${name}**`, code(type), cell(meaning)]),
  );

function callPage(checker, symbol, hasAsync) {
  const { name } = symbol;
  const [task, guide, kind] = CALLS[name];
  const [signature] = checker.getTypeOfSymbol(symbol).getCallSignatures();
  const parameters = signature.declaration.parameters.map((one) =>
    one.name.text === "options" ? "options?" : one.getText(),
  );
  const rank = ([option]) => (FIRST.includes(option) ? FIRST.indexOf(option) : FIRST.length);
  const members = automaticMembers(checker, checker.getTypeOfSymbol(signature.parameters.at(-1)));
  const options = fieldsOf(checker, members)
    .map(([option, type, meaning]) => [option, TYPES[option] ?? type, meaning])
    .sort((a, b) => rank(a) - rank(b));
  const example = symbol.getJsDocTags().find((tag) => tag.name === "example");
  return page([
    "---\npageClass: reference\n---",
    `# ${name}`,
    `\`\`\`ts\n${name}(${parameters.join(", ")})\n\`\`\``,
    prose(symbol.getDocumentationComment(checker)),
    example && `\`\`\`ts\n${ts.displayPartsToString(example.text)}\n\`\`\``,
    `The manual shows how to [${task[0].toLowerCase()}${task.slice(1)}](../../${guide}.md).` +
      (hasAsync ? ` \`${name}Async\` takes the same, and gives the event loop its turn.` : ""),
    `## Options of ${name}`,
    fieldTable("Option", options),
    kind &&
      `A named method adds options of its own, which [its page](../../catalogue/index.md#${kind}) lists.` +
        (options.some(([option]) => option === "preconditionerOptions")
          ? " Each [preconditioner's page](../../catalogue/index.md#preconditioner) lists its `preconditionerOptions`."
          : ""),
    `## Result of ${name}`,
    fieldTable(
      "Field",
      fieldsOf(checker, [signature.getReturnType()]).map(([field, type, meaning]) => [
        field,
        field === "status" ? "Status" : type,
        meaning,
      ]),
    ),
  ]);
}

/** Pairs of a relative path and a text, for the calls that this source file exports. */
export function callPages(program, source) {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(source));
  const exported = new Map(checker.getExportsOfModule(module).map((one) => [one.name, one]));
  return Object.keys(CALLS).map((name) => [
    `calls/${name}.md`,
    callPage(checker, checker.getAliasedSymbol(exported.get(name)), exported.has(`${name}Async`)),
  ]);
}
