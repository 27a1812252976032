export * from "@krylov/least-squares/bounds";
export * from "@krylov/nonsymmetric/bounds";
export * from "@krylov/svd/bounds";
export * from "@krylov/symmetric/bounds";
