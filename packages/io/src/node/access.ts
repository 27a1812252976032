import { fileURLToPath } from "node:url";
import { KrylovError } from "@krylov/core";
import { printable } from "../source.js";

const REASONS: Record<string, string | undefined> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  ENOSPC: "the disk is full",
  EROFS: "the file system is read-only",
};

export function pathOf(path: string | URL, owner: string): string {
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  if (typeof path === "string" && !path.includes("\0")) return path;
  throw new KrylovError("invalid-argument", `${owner} takes a path or a file: URL.`, {
    argument: "path",
  });
}

/** A failure of the operating system as a `KrylovError`; any other error as it is. */
export function accessError(error: unknown, verb: "read" | "write", path: string): unknown {
  const { code, syscall } = Object(error) as NodeJS.ErrnoException;
  if (!syscall || !code) return error;
  const message = printable(`Cannot ${verb} ${path}: ${REASONS[code] ?? code}.`);
  return new KrylovError("file-access", message, { file: path }, { cause: error });
}
