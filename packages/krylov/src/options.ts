import type {
  LeastSquaresMethod,
  LeastSquaresMethods,
  LeastSquaresOptions,
  OperatorLike,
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

/** The options of `solve`. `Own` stands for those of a method that is passed as a value. */
export type SolveOptions<Own = object> = Omit<SolverOptions, "preconditioner"> &
  PreconditionerChoice &
  (AutoOptions | NamedMethod<Solvers> | ({ method: Solver<Own> } & Partial<NoInfer<Own>>));

/** The options of `lstsq`. `Own` stands for those of a method that is passed as a value. */
export type LstsqOptions<Own = object> = Omit<LeastSquaresOptions, "preconditioner"> &
  PreconditionerChoice &
  (
    | AutoOptions
    | NamedMethod<LeastSquaresMethods>
    | ({ method: LeastSquaresMethod<Own> } & Partial<NoInfer<Own>>)
  );
