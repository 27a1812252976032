/** The kind of misuse that a {@link KrylovError} reports. */
export type KrylovErrorCode =
  | "invalid-argument"
  | "invalid-option"
  | "unknown-option"
  | "size-mismatch"
  | "index-out-of-range"
  | "non-finite"
  | "not-symmetric"
  | "missing-adjoint"
  | "missing-entries"
  | "unsupported"
  | "bad-pivot"
  | "unknown-name"
  | "duplicate-name"
  | "file-access"
  | "file-format"
  | "limit-exceeded"
  | "out-of-memory"
  | "unavailable"
  | "disposed";

/** Where a fault lies. Rows, columns and indices count from 0, lines from 1. */
export interface Place {
  readonly argument?: string;
  readonly option?: string;
  readonly index?: number;
  readonly row?: number;
  readonly column?: number;
  readonly file?: string;
  readonly line?: number;
  readonly rank?: number;
}

/** Thrown for misuse. A numerical outcome is never thrown: it is the `status` of a result. */
export class KrylovError extends Error {
  override readonly name: string = "KrylovError";
  readonly code: KrylovErrorCode;
  readonly place: Place;

  constructor(code: KrylovErrorCode, message: string, place: Place = {}, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    this.place = place;
  }
}

/** A value as a message shows it. Unlike a template string, this never throws. */
export function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 60));
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value)) {
    const isShort = value.length <= 4 && value.every((entry) => typeof entry === "number");
    return isShort ? `[${value.join(", ")}]` : "an array";
  }
  if (typeof value === "function") return "a function";
  return Object(value) === value ? "an object" : String(value);
}
