// What the automatic choice wants to know of a matrix. The twins are the source.
import {} from "./lib/portable";

export { nextLevel, profileRows } from "../src/profile/kernels";
