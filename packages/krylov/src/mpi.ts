export * from "@krylov/mpi";
