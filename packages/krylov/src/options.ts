import type {
  LeastSquaresMethod,
  LeastSquaresMethods,
  LeastSquaresOptions,
  OperatorLike,
  Pause,
  PreconditionerFactory,
  Preconditioners,
  Solver,
  SolverOptions,
  Solvers,
} from "@krylov/core";

/** A preconditioner that is ready to apply, or one to build by name. */
export type PreconditionerChoice =
  | { preconditioner?: OperatorLike | "none"; preconditionerOptions?: undefined }
  | { preconditioner: PreconditionerFactory<never, object>; preconditionerOptions?: object }
  | {
      [Name in keyof Preconditioners]: {
        preconditioner: Name;
        /** The options of the named preconditioner. */
        preconditionerOptions?: Partial<Preconditioners[Name]>;
      };
    }[keyof Preconditioners];

/** The options of the automatic choice. */
export interface AutoOptions {
  method?: "auto";
  /** The bytes that preconditioners and stored bases may take. */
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
export type SolveOptions<Own = object> = Omit<SolverOptions, "preconditioner"> &
  SetupOptions &
  PreconditionerChoice &
  (
    | AutoOptions
    | { method: "direct"; memoryBudget?: number }
    | NamedMethod<Solvers>
    | ({ method: Solver<Own> } & Partial<NoInfer<Own>>)
  );

/** The options of `lstsq`. `Own` stands for those of a method that is passed as a value. */
export type LstsqOptions<Own = object> = Omit<LeastSquaresOptions, "preconditioner"> &
  SetupOptions &
  PreconditionerChoice &
  (
    | AutoOptions
    | NamedMethod<LeastSquaresMethods>
    | ({ method: LeastSquaresMethod<Own> } & Partial<NoInfer<Own>>)
  );
