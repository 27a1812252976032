import { KrylovError } from "@krylov/kernels";
import { alone } from "../space/communicator.js";
import type { Communicator } from "../space/communicator.js";

/** One process alone may watch a run. */
const PRIVATE_OPTIONS = ["onIteration", "signal", "history", "onSetup"];

/** A number for the value of a plain option, or for the presence of any other. */
function fingerprint(value: unknown): number {
  const text = Object(value) === value ? "given" : String(value);
  return Array.from(text).reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) % 2 ** 26, 0);
}

/** Resolves options on every process. Processes with different ones would take different paths. */
export function agreeOnOptions<Settings extends object>(
  communicator: Communicator,
  resolve: () => Settings,
): Settings {
  const settings = communicator.agree(resolve);
  if (communicator === alone) return settings;
  const shared = Object.entries(settings).filter(([option]) => !PRIVATE_OPTIONS.includes(option));
  const differs = (value: number): boolean => communicator.max(value) !== -communicator.max(-value);
  if (!differs(fingerprint(shared.map(([option, value]) => option + fingerprint(value)).join())))
    return settings;

  const option = differs(shared.length)
    ? undefined
    : shared.find(([, value]) => differs(fingerprint(value)))?.[0];
  throw new KrylovError(
    "invalid-option",
    `All ranks must be given the same ${option ?? "method"}.`,
    { option },
  );
}
