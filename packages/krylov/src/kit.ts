export * from "@krylov/core/kit";
export * from "@krylov/preconditioners/kit";
export * from "@krylov/processes/kit";
