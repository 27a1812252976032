import { noteCommandLine, noteRegistry } from "./behaviour.mjs";
import { noteDeclarations } from "./declarations.mjs";

/** Every public name of the checkout `root`, as a set for each subject. */
export async function surfaceOf(root, registry, run) {
  const surface = new Map();
  const note = (subject, names) => {
    for (const name of names) surface.set(subject, (surface.get(subject) ?? new Set()).add(name));
  };
  noteDeclarations(root, note);
  noteRegistry(registry, note);
  await noteCommandLine(root, run, note);
  return surface;
}

/** One line for each subject: the subject, a tab, and its names. */
export function formatSurface(surface) {
  const lines = [...surface].map(
    ([subject, names]) => `${subject}\t${[...names].sort().join(" ")}`,
  );
  return `${lines.sort().join("\n")}\n`;
}

/** The names in a formatted surface that `surface` lacks. */
export function missingFrom(surface, text) {
  return text
    .trimEnd()
    .split("\n")
    .flatMap((line) => {
      const [subject, names] = line.split("\t");
      const lost = names.split(" ").filter((name) => !surface.get(subject)?.has(name));
      return lost.length > 0 ? [`${subject}: ${lost.join(" ")}`] : [];
    });
}
