// Every option of every registered entry must have a case that shows it doing what its summary says.
//
// `cases/` has a file for each package, which exports `cases = { entryName: { optionName(run) {…} } }`.
// `run` is the entry: `run(A, b, options)` for a solver, `run(A, options)` for a preconditioner,
// `run(options)` for a problem, `run(text, options)` for a file format, and `run(A, options)` for the
// writer of one, whose name here is "NAME writer".
//
// A case runs as it is, and must pass. It then runs with the option kept from the entry, and must
// fail. It must try each of the option's choices, and notice the loss of each one alone. A deprecated
// name needs no case: it must pass that of the name that replaced it.
import { parseMatrix, registry, serializeMatrix } from "krylov";
import { describe, expect, test } from "vitest";

const files = import.meta.glob("./cases/*.ts", { eager: true });
const cases = Object.assign({}, ...Object.values(files).map((file) => file.cases));

/** The callable forms of an entry, each with its options. */
function subjectsOf(entry) {
  const { kind, name, options } = entry;
  if (kind === "problem") return [{ name, options, call: entry.create }];
  if (kind !== "file") return [{ name, options, call: entry }];
  const inFormat = (call) => (data, given) => call(data, { ...given, format: name });
  return [
    { name, options, call: inFormat(parseMatrix) },
    { name: `${name} writer`, options: entry.writeOptions, call: inFormat(serializeMatrix) },
  ];
}

/** `call`, where `replace(value)` gives the options that take the place of this one. */
function intercepted(call, option, replace) {
  return (...args) => {
    const last = args.at(-1);
    if (last?.constructor !== Object || last[option] === undefined) return call(...args);
    const { [option]: value, ...others } = last;
    return call(...args.slice(0, -1), { ...others, ...replace(value) });
  };
}

async function passes(check, run) {
  try {
    await check(run);
    return true;
  } catch {
    return false;
  }
}

async function checkOption(call, option, spec, check) {
  const tried = new Set();
  await check(intercepted(call, option, (value) => (tried.add(value), { [option]: value })));
  const passesWithout = (isLost) =>
    passes(
      check,
      intercepted(call, option, (value) => (isLost(value) ? {} : { [option]: value })),
    );

  const choices = (spec.choices ?? []).filter((choice) => choice !== spec.default);
  const unnoticed = [];
  for (const choice of choices)
    if (!tried.has(choice) || (await passesWithout((value) => value === choice)))
      unnoticed.push(choice);
  // Where the default depends on the problem, one of the choices is that default.
  const allowed = spec.default === undefined && spec.type === "choice" ? 1 : 0;
  expect(unnoticed.length, `The case does not show the choices ${unnoticed}`).toBeLessThanOrEqual(
    allowed,
  );
  if (unnoticed.length === choices.length)
    expect(await passesWithout(() => true), "The case passes without the option").toBe(false);
}

const subjects = registry.list().flatMap(subjectsOf);

describe.each(subjects.filter(({ options }) => Object.keys(options).length > 0))(
  "$name",
  ({ name, options, call }) => {
    test.each(Object.entries(options))("%s", async (option, spec) => {
      const { aliasOf, synonyms } = spec;
      const check = cases[name]?.[aliasOf ?? option];
      expect(check, `Add a case for ${name}.${option} to cases/`).toBeDefined();
      if (!aliasOf) return checkOption(call, option, spec, check);
      const oldForm = (value) => synonyms?.find(([, meant]) => meant === value)?.[0] ?? value;
      await check(intercepted(call, aliasOf, (value) => ({ [option]: oldForm(value) })));
    });
  },
);

test("every case belongs to a registered option", () => {
  const known = new Set(
    subjects.flatMap(({ name, options }) => Object.keys(options).map((key) => `${name}.${key}`)),
  );
  const written = Object.entries(cases).flatMap(([name, table]) =>
    Object.keys(table).map((key) => `${name}.${key}`),
  );
  expect(written.filter((key) => !known.has(key))).toEqual([]);
});
