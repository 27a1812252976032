import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

test("the types accept the options that work, and refuse misspelt ones", () => {
  const root = join(import.meta.dirname, "../../..");
  const file = join(import.meta.dirname, "types/options.ts");
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const program = ts.createProgram([file], { ...options, types: [] });
  const faults = program.getSemanticDiagnostics(program.getSourceFile(file)).map((fault) => {
    const { line } = fault.file.getLineAndCharacterOfPosition(fault.start);
    return `${line + 1}: ${ts.flattenDiagnosticMessageText(fault.messageText, " ")}`;
  });
  expect(faults).toEqual([]);
});
