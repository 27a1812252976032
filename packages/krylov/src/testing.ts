export * from "@krylov/testing";
