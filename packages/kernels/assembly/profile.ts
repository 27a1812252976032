// What the automatic choice wants to know of a matrix. The twins are the source.
import {} from "./lib/portable";

export { holdRows, nextLevel, profileRows } from "../src/profile/kernels";
