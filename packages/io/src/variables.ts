// Files that hold several named arrays: which one is the matrix, and which its right-hand side.
import type { CsrData, FileContents, FileSource, OptionSpecs } from "@krylov/core";
import { byColumns } from "./layout.js";
import { listNames, quote } from "./source.js";

/** How to read a file that holds several arrays. */
export interface VariableOptions {
  /** The array to read, such as `"K"` or `"Problem.A"`, or the file to read from an archive. */
  variable?: string;
}

export const variableOptions: OptionSpecs<VariableOptions> = {
  variable: { type: "string", summary: "The array to read, or the file in an archive" },
};

/** A numeric array of a file, which is converted only if it is wanted. */
export interface Variable {
  /** The field of a struct is named `struct.field`. */
  readonly name: string;
  readonly rows: number;
  readonly cols: number;
  load(): CsrData;
}

const lastName = ({ name }: Variable): string => name.slice(name.lastIndexOf(".") + 1);
const isVector = ({ rows, cols }: Variable): boolean => (rows === 1) !== (cols === 1);
const isSide = (variable: Variable): boolean => /^(?:b|rhs)$/.test(lastName(variable));

function choose(source: FileSource, variables: readonly Variable[], wanted?: string): Variable {
  const known = listNames(variables.map(({ name }) => name));
  const tests: ((variable: Variable) => boolean)[] =
    wanted !== undefined
      ? [
          ({ name }) => name === wanted,
          ({ name }) => name === `${wanted}.A`,
          (v) => lastName(v) === wanted,
        ]
      : [
          ...(source.vector ? [isSide] : []),
          ({ name }) => name === "A" || name === "Problem.A",
          () => true,
          source.vector ? isVector : ({ rows, cols }) => rows > 1 && cols > 1,
          ({ rows, cols }) => rows * cols > 1,
          (variable) => lastName(variable) === "A",
        ];
  const [chosen] =
    tests.map((test) => variables.filter(test)).find(({ length }) => length === 1) ?? [];
  if (chosen) return chosen;
  if (variables.length === 0)
    throw source.error("expected a numeric array of one or two dimensions, but the file has none.");
  const fault =
    wanted === undefined
      ? "the file has several arrays"
      : `there is no single array ${quote(wanted)}`;
  const message = `${fault}. Set the option "variable" to one of ${known}.`;
  throw source.error(message, undefined, wanted === undefined ? "file-format" : "invalid-option");
}

/** The array that is asked for, else the one named A, else the only matrix; and a `b` or `rhs` beside it. */
export function readVariables(
  source: FileSource,
  variables: readonly Variable[],
  wanted?: string,
): FileContents {
  const main = choose(source, variables, wanted);
  const scope = main.name.slice(0, -lastName(main).length);
  const fits = ({ rows, cols }: Variable): boolean =>
    rows === main.rows || (rows === 1 && cols === main.rows);
  const side = source.vector
    ? undefined
    : variables.find((v) => v !== main && isSide(v) && v.name === scope + lastName(v) && fits(v));
  const B = side?.load();
  return {
    A: main.load(),
    B: B && (B.rows === main.rows ? B : byColumns(B)),
    notes: [
      `the array ${quote(main.name)}`,
      ...(side ? [`${quote(side.name)} is the right-hand side`] : []),
    ],
  };
}
