export * from "./ordering/internal.js";
