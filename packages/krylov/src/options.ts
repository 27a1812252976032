import type {
  Entry,
  LeastSquaresMethod,
  LeastSquaresMethods,
  LeastSquaresOptions,
  OperatorLike,
  Pause,
  Preconditioners,
  Solver,
  SolverOptions,
  Solvers,
} from "@krylov/core";

/**
 * The factory of any preconditioner. It has no call signature here, because that would keep the
 * parameters of a function for M⁻¹ from being inferred.
 */
export type AnyFactory = Entry<"preconditioner">;

/** The options that a preconditioner's factory takes; any object if the factory is not known. */
type OptionsOf<Factory> = Factory extends (A: never, options?: infer Own) => unknown ? Own : object;

/**
 * A preconditioner that is ready to apply, or one to build. `Factory` stands for one such as `ilu` that
 * is passed as a value.
 */
export type PreconditionerChoice<Factory extends AnyFactory = AnyFactory> =
  | {
      /**
       * An operator or function that applies M⁻¹; or the name or the factory of one to build, such as
       * `"ilu"`; or `"none"`. The automatic choice picks one by default, and a named method gets none.
       */
      preconditioner?: OperatorLike | "none";
      /** The options of a preconditioner that is given by its name or its factory. */
      preconditionerOptions?: undefined;
    }
  | {
      preconditioner: Factory;
      preconditionerOptions?: NoInfer<OptionsOf<Factory>>;
    }
  | {
      [Name in keyof Preconditioners]: {
        preconditioner: Name;
        preconditionerOptions?: Partial<Preconditioners[Name]>;
      };
    }[keyof Preconditioners];

/** The options of the automatic choice. */
export interface AutoOptions {
  /** A method, by its name or as a value, whose own options then apply too. The default is `"auto"`. */
  method?: "auto";
  /** The bytes that preconditioners, factors and stored bases may take. The default is at most 2³⁰. */
  memoryBudget?: number;
}

/** A method by name, with that method's own options. */
export type NamedMethod<Methods> = {
  [Name in keyof Methods]: { method: Name } & Partial<Methods[Name]>;
}[keyof Methods];

/** The options of the calls that set up before they take steps. */
export interface SetupOptions {
  /** Called now and then during the set-up, with its phase and the share of it that is done. */
  onSetup?: (progress: Pause) => void;
}

/** The options of any built-in method, or of a plugin's that has added its own by interface merging. */
type OwnOptions<Methods> = { [Name in keyof Methods]: Partial<Methods[Name]> }[keyof Methods];

/** The options that may change from one right-hand side to the next: all but those that define the matrix. */
export type RepeatOptions = Omit<LeastSquaresOptions, "preconditioner" | "weights" | "criterion"> &
  SetupOptions & { criterion?: (SolverOptions | LeastSquaresOptions)["criterion"] } & (
    object | OwnOptions<Solvers> | OwnOptions<LeastSquaresMethods>
  );

/** The options of `solve`. `Own` stands for those of a method that is passed as a value. */
export type SolveOptions<Own = object, Factory extends AnyFactory = AnyFactory> = Omit<
  SolverOptions,
  "preconditioner"
> &
  SetupOptions &
  PreconditionerChoice<Factory> &
  (
    | AutoOptions
    | { method: "direct"; memoryBudget?: number }
    | NamedMethod<Solvers>
    | ({ method: Solver<Own> } & Partial<NoInfer<Own>>)
  );

/** The options of `lstsq`. `Own` stands for those of a method that is passed as a value. */
export type LstsqOptions<Own = object, Factory extends AnyFactory = AnyFactory> = Omit<
  LeastSquaresOptions,
  "preconditioner"
> &
  SetupOptions &
  PreconditionerChoice<Factory> &
  (
    | AutoOptions
    | NamedMethod<LeastSquaresMethods>
    | ({ method: LeastSquaresMethod<Own> } & Partial<NoInfer<Own>>)
  );
