// Writes a page for every entry of the shared registry: node catalogue.mjs FOLDER
import { benchmarksPlugin } from "@krylov/benchmarks";
import { registry } from "krylov";
import { cataloguePages } from "./catalogue-pages.mjs";
import { writePages } from "./write-pages.mjs";

writePages(process.argv[2] ?? "catalogue", cataloguePages(registry.use(benchmarksPlugin).list()));
