import { KrylovError } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { agreeOnOptions } from "../driver/agreement.js";
import { awaited, runToEnd } from "../driver/run.js";
import type { Work } from "../driver/run.js";
import { kernelOperator } from "../operator/attach.js";
import { asOperator, entriesOf } from "../operator/input.js";
import { asymmetryError, checkEntries, findAsymmetry } from "../operator/inspect.js";
import type { LinearOperator, MatrixLike, Product } from "../operator/types.js";
import { alone } from "../space/communicator.js";
import type { Distribution } from "../space/communicator.js";
import { defineEntry } from "./entry.js";
import type { Description, Entry } from "./entry.js";
import { resolveOptions } from "./options.js";
import type { OptionSpecs } from "./options.js";

/** The matrix that M approximates: A itself, AᴴA for least squares, or AAᴴ for least norm. */
export type Approximated = "A" | "AᴴA" | "AAᴴ";

/** An operator that applies M⁻¹. It keeps no WebAssembly memory, so it needs no disposal. */
export interface Preconditioner<Info = object> extends LinearOperator {
  readonly name: string;
  readonly approximates: Approximated;
  /** What the set-up did: fill, shift, replaced pivots, levels. */
  readonly info: Info;
  /** If M = L·R is held in factors: the operators that apply L⁻¹ and R⁻¹, for `side: "split"`. */
  readonly factors?: { readonly left: LinearOperator; readonly right: LinearOperator };
  /** Sets up again, in place, for new values on the same pattern. */
  refresh(A: MatrixLike): Preconditioner<Info>;
}

/** The outcome of a preconditioner's set-up, kept in ordinary arrays. */
export interface PreconditionerSetup<Info> {
  readonly info: Info;
  /** The product with M⁻¹, or with M⁻ᴴ, in an arena. */
  attach(arena: Arena, adjoint: boolean): Product;
  /** If M = L·R is held in factors: the product with L⁻¹ or with R⁻¹. */
  attachFactor?(arena: Arena, side: "left" | "right"): Product;
  /** If M is A itself: A⁻¹·b, which the preconditioner then offers too. */
  solve?(b: ArrayLike<number>): Float64Array;
  /** M = Mᴴ. */
  readonly hermitian?: boolean;
  /** False if `attach` cannot give the adjoint. */
  readonly hasAdjoint?: boolean;
  /** Overrides the definition's, where it depends on the options or on the shape of A. */
  readonly approximates?: Approximated;
  /** A cheaper set-up for new values on the same pattern. Without it, `setUp` runs again. */
  refresh?(A: LinearOperator): PreconditionerSetup<Info> | Work<PreconditionerSetup<Info>>;
  /** Frees what the set-up keeps in its `home`. It is called once a refresh has replaced the set-up. */
  release?(): void;
}

/** What {@link definePreconditioner} takes. */
export interface PreconditionerDefinition<Options, Info> extends Description<Options> {
  /** `"A"` unless stated. */
  readonly approximates?: Approximated;
  /**
   * A has been checked against `requires` and `supports`; `entriesOf` gives its entries. A long set-up
   * is a generator that yields `{ phase, share }` now and then, so that asynchronous calls can pause.
   * If there is a `home`, M is used only while that arena lasts, and may keep its arrays there.
   */
  setUp(
    A: LinearOperator,
    options: Options,
    home?: Arena,
  ): PreconditionerSetup<Info> | Work<PreconditionerSetup<Info>>;
}

/** Builds a preconditioner for A. */
export interface PreconditionerFactory<
  Options = Record<string, unknown>,
  Info = object,
> extends Entry<"preconditioner"> {
  (A: MatrixLike, options?: Partial<Options>): Preconditioner<Info>;
  readonly approximates: Approximated;
}

/** The options of each preconditioner, by name. A plugin adds its own by interface merging. */
export interface Preconditioners {}

declare module "./registry.js" {
  interface EntryTypes {
    preconditioner: PreconditionerFactory;
  }
}

function checked(
  input: MatrixLike,
  {
    name,
    requires,
    supports,
    approximates = "A",
  }: Omit<PreconditionerDefinition<unknown, unknown>, "setUp" | "options">,
): LinearOperator {
  if (requires?.entries && typeof input === "function") entriesOf(input, name);
  const A = asOperator(input);
  const place = { argument: "A" };
  if (approximates === "A" && A.rows !== A.cols) {
    throw new KrylovError(
      "size-mismatch",
      `${name} needs a square matrix, not ${A.rows}×${A.cols}.`,
      place,
    );
  }
  if (A.field === "complex" && !supports?.complex) {
    throw new KrylovError("unsupported", `${name} does not support complex matrices.`, place);
  }
  if (A.distribution && !supports?.distributed) {
    if (A.distributed) return A;
    const message = `${name} cannot run on a distributed operator without entries.`;
    throw new KrylovError("unsupported", message, place);
  }
  const entries = requires?.entries ? entriesOf(A, name) : undefined;
  if (entries) checkEntries(entries);
  const asymmetry = entries && requires?.symmetric && findAsymmetry(entries);
  if (asymmetry) throw asymmetryError(entries, asymmetry, name);
  return A;
}

/** The distribution of a square operator on one of the two spaces of A. */
function squareOf(distribution: Distribution, side: "rows" | "cols"): Distribution {
  return { ...distribution, rows: distribution[side], cols: distribution[side] };
}

/** The forms of a factory and of `refresh` that pause, by the function that runs them to the end. */
const pausing = new WeakMap<
  object,
  (A: MatrixLike, options?: object, home?: Arena) => Work<Preconditioner>
>();

/** `factory(A, options)` as work that pauses. With `home`, M lasts only as long as that arena. */
export function* setUpPreconditioner<Options, Info>(
  factory: PreconditionerFactory<Options, Info>,
  A: MatrixLike,
  options?: Partial<Options>,
  home?: Arena,
): Work<Preconditioner<Info>> {
  const work = pausing.get(factory)?.(A, options, home) as Work<Preconditioner<Info>> | undefined;
  return work ? yield* work : factory(A, options);
}

/** `M.refresh(A)` as work that pauses. */
export function* refreshPreconditioner(M: Preconditioner, A: MatrixLike): Work<Preconditioner> {
  return yield* awaited(pausing.get(M.refresh)?.(A) ?? M.refresh(A));
}

function finished<Arguments extends unknown[], Info>(
  work: (...args: Arguments) => Work<Preconditioner<Info>>,
): (...args: Arguments) => Preconditioner<Info> {
  const call = (...args: Arguments): Preconditioner<Info> =>
    // Only the work takes a `home`: `matrices.map(factory)` passes a third argument too.
    runToEnd(work(...(args.slice(0, 2) as Arguments)));
  pausing.set(call, work as never);
  return call;
}

/** Makes a preconditioner's factory, which is also its registry entry. */
export function definePreconditioner<Options = object, Info = object>(
  definition: PreconditionerDefinition<Options, Info>,
): PreconditionerFactory<Options, Info> {
  const {
    name,
    approximates = "A",
    options: specs = {} as OptionSpecs<Options>,
  } = definition ?? {};

  function* build(
    input: MatrixLike,
    given?: Partial<Options>,
    home?: Arena,
  ): Work<Preconditioner<Info>> {
    const communicator = (input as Partial<LinearOperator> | null)?.distribution?.communicator;
    const options = agreeOnOptions(
      communicator ?? alone,
      () => resolveOptions(name, specs, given) as Options & object,
    );
    const A = checked(input, definition);
    // A distributed set-up does not pause, since one process alone could abandon it there.
    const setUp = (B: LinearOperator): ReturnType<typeof definition.setUp> =>
      B.distributed && !definition.supports?.distributed
        ? (B.distributed.preconditioner(
            factory as PreconditionerFactory,
            given,
            home,
          ) as PreconditionerSetup<Info>)
        : definition.setUp(B, options, home);
    const { rows, cols, field } = A;
    const parts = (setup: PreconditionerSetup<Info>): Preconditioner<Info> => {
      const target = setup.approximates ?? approximates;
      const size = target === "AAᴴ" ? rows : cols;
      const { hermitian, hasAdjoint, info } = setup;
      const attach = (arena: Arena, adjoint: boolean): Product => setup.attach(arena, adjoint);
      const refresh = finished(function* (next: MatrixLike): Work<Preconditioner<Info>> {
        const B = checked(next, definition);
        if (B.rows !== rows || B.cols !== cols || B.field !== field) {
          const message = `${name} was set up for a ${field ?? "real"} ${rows}×${cols} matrix.`;
          throw new KrylovError("size-mismatch", message, { argument: "A" });
        }
        const fresh = yield* awaited(setup.refresh?.(B) ?? setUp(B));
        setup.release?.();
        return Object.assign(M, parts(fresh));
      });
      const operator = kernelOperator({
        rows: size,
        cols: size,
        field,
        hermitian,
        hasAdjoint,
        distribution:
          A.distribution && squareOf(A.distribution, target === "AAᴴ" ? "rows" : "cols"),
        attach,
      });
      const attachFactor = setup.attachFactor?.bind(setup);
      const shape = { rows: size, cols: size, field, hasAdjoint: false };
      const factors = attachFactor && {
        left: kernelOperator({ ...shape, attach: (arena) => attachFactor(arena, "left") }),
        right: kernelOperator({ ...shape, attach: (arena) => attachFactor(arena, "right") }),
      };
      const solving = setup.solve && { solve: setup.solve.bind(setup) };
      return { ...operator, ...solving, name, approximates: target, info, factors, refresh };
    };
    const M = parts(yield* awaited(setUp(A)));
    return M;
  }
  const factory: PreconditionerFactory<Options, Info> = defineEntry(
    "preconditioner",
    definition,
    Object.assign(finished(build), { approximates }),
  );
  return factory;
}
