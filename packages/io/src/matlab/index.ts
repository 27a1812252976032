import { defineFile } from "@krylov/core";
import type { FileContents, FileEntry, FileSource } from "@krylov/core";
import { hasMagic, inOnePiece, viewOf } from "../bytes.js";
import { adler32 } from "../unpack/crc.js";
import { inflateStart, inflateWhole } from "../unpack/inflate.js";
import { readVariables, variableOptions } from "../variables.js";
import type { Variable, VariableOptions } from "../variables.js";
import {
  CHARACTERS,
  isMatrix,
  readCharacters,
  readFieldNames,
  readHead,
  readMatrix,
  STRUCT,
} from "./arrays.js";
import { COMPRESSED, Elements, MATRIX } from "./elements.js";
import type { Element } from "./elements.js";

const HEADER_BYTES = 128;
const DEEPEST_STRUCT = 4;

function checkVersion(source: FileSource, bytes: Uint8Array): void {
  if (hasMagic(bytes, "MATLAB 7.3")) {
    const message = "this is a MATLAB 7.3 file, which is HDF5. Save it again with -v7.";
    throw source.error(message, undefined, "unsupported");
  }
}

function parse(source: FileSource, bytes: Uint8Array, { variable }: VariableOptions): FileContents {
  const little = hasMagic(bytes, "IM", HEADER_BYTES - 2);
  const file = new Elements(source, bytes.subarray(HEADER_BYTES), little);
  const damaged = (): Error => file.damaged();
  if (!little && !hasMagic(bytes, "MI", HEADER_BYTES - 2)) throw damaged();
  const variables: Variable[] = [];
  let title: string | undefined;
  let total = 0;

  /** The parts of an array. Of a packed one, `isStart` asks only for enough to read its head. */
  function partsOf({ type, data }: Element, isStart: boolean): Elements {
    if (type === MATRIX) return file.within(data);
    if (type !== COMPRESSED || data.length < 6) throw damaged();
    // A zlib stream is two bytes, the deflated data and a checksum.
    const packed = data.subarray(2, -4);
    const start = file.within(inflateStart(packed, damaged), true).next();
    if (isStart) return file.within(start.data, true);
    source.checkBytes((total += start.size));
    const whole = inflateWhole(packed, 8 + start.size, damaged);
    if (adler32(whole) !== viewOf(data).getUint32(data.length - 4)) throw damaged();
    return file.within(whole.subarray(8));
  }

  function visit(element: Element, path: readonly string[]): void {
    const head = readHead(partsOf(element, true));
    if (!head) return;
    const names = path.length > 0 ? path : [head.name];
    const name = names.join(".");
    const [rows, cols] = head.sizes;
    const body = (): Elements => {
      const parts = partsOf(element, false);
      readHead(parts);
      return parts;
    };
    // An array without a name holds the data of the file's objects.
    if (isMatrix(head) && name !== "") {
      const load: Variable["load"] = () => {
        source.checkSize(rows, cols, head.entries);
        return readMatrix(body(), head, name);
      };
      variables.push({ name, rows, cols, load });
    } else if (head.kind === CHARACTERS && name === "Problem.title") title = readCharacters(body());
    else if (
      head.kind === STRUCT &&
      head.sizes.every((size) => size === 1) &&
      names.length < DEEPEST_STRUCT
    ) {
      const parts = body();
      for (const field of readFieldNames(parts)) visit(parts.next(), [...names, field]);
    }
  }

  while (!file.isDone) visit(file.next(), []);
  return { ...readVariables(source, variables, variable), title };
}

export const matlab: FileEntry = /* @__PURE__ */ defineFile<VariableOptions>({
  name: "matlab",
  summary: "A MATLAB .mat file of version 5 to 7: full and sparse arrays, also inside structs",
  advice:
    "For MATLAB, Octave, scipy.io.savemat and the SuiteSparse collection. Version 7.3 is refused.",
  reference: "The MathWorks, MAT-File Format",
  supports: { complex: true },
  extensions: [".mat"],
  options: variableOptions,
  detect: ({ text }) => /^MATLAB \d\.\d MAT-file/.test(text),
  read: (source, options) =>
    inOnePiece(
      (bytes) => parse(source, bytes, options),
      (start) => checkVersion(source, start),
    ),
});
