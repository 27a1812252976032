// The names that a program can use, read from the sources by the compiler.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

/** Each public entry point, as its import specifier and its source file. */
function entryPoints(root) {
  return readdirSync(join(root, "packages")).flatMap((folder) => {
    const home = join(root, "packages", folder);
    const { name, exports } = JSON.parse(readFileSync(join(home, "package.json"), "utf8"));
    return Object.entries(exports)
      .filter(([subpath, target]) => target.types && !/internal|\*/.test(subpath))
      .map(([subpath, { types }]) => ({
        specifier: name + subpath.slice(1),
        file: join(home, types.replace("dist", "src").replace(/\.d\.ts$/, ".ts")),
      }));
  });
}

const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

/** The public members of a type, and the strings that it allows, if we declared them. */
function namesIn(checker, whole) {
  const type = checker.getAwaitedType(whole) ?? whole;
  return (type.isUnion() ? type.types : [type]).flatMap((part) => {
    if (part.isStringLiteral()) return [`"${part.value}"`];
    return checker
      .getPropertiesOfType(part)
      .filter(({ declarations: [node] = [] }) => {
        if (!node || node.getSourceFile().fileName.includes("/node_modules/")) return false;
        return !(ts.getCombinedModifierFlags(node) & HIDDEN);
      })
      .map(({ name }) => name)
      .filter((name) => !name.startsWith("__@"));
  });
}

/** Notes the members of an export, and for a function those of its options and its result. */
function describeExport(checker, owner, symbol, note) {
  if (symbol.flags & ts.SymbolFlags.Type) {
    note(`type ${owner}`, namesIn(checker, checker.getDeclaredTypeOfSymbol(symbol)));
  }
  if (!(symbol.flags & ts.SymbolFlags.Value)) return;
  const type = checker.getTypeOfSymbol(symbol);
  note(`members of ${owner}`, namesIn(checker, type));
  for (const signature of type.getCallSignatures()) {
    note(`result of ${owner}`, namesIn(checker, signature.getReturnType()));
    for (const parameter of signature.parameters.filter(({ name }) => name === "options")) {
      note(`options of ${owner}`, namesIn(checker, checker.getTypeOfSymbol(parameter)));
    }
  }
}

/** Calls `note(subject, names)` for the exports of every package in the checkout `root`. */
export function noteDeclarations(root, note) {
  const entries = entryPoints(root);
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const files = entries.map(({ file }) => file);
  const program = ts.createProgram(files, { ...options, types: [], lib: ["lib.es2023.d.ts"] });
  const checker = program.getTypeChecker();
  for (const { specifier, file } of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    for (const alias of checker.getExportsOfModule(module)) {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      if (symbol.flags & ts.SymbolFlags.Value) note(`values of ${specifier}`, [alias.name]);
      if (symbol.flags & ts.SymbolFlags.Type) note(`types of ${specifier}`, [alias.name]);
      // A name that several packages pass on is described under the name alone.
      const isOwn = specifier.startsWith("@krylov/io") || specifier.endsWith("/bounds");
      describeExport(checker, isOwn ? `${specifier} ${alias.name}` : alias.name, symbol, note);
    }
  }
}
