export * from "../src/symbolic/twins";
