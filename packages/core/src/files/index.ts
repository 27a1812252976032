export { defineFile } from "./define.js";
export type {
  FileContents,
  FileDefinition,
  FileEntry,
  FileParser,
  FileSource,
  FileStart,
} from "./define.js";
