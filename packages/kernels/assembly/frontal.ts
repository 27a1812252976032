// The multifrontal kernels are written once, in src/frontal, but for their inner loops.
import "./lib/front-columns";

export { assemble } from "../src/frontal/assemble";
export { hasCandidates, pivotBatch } from "../src/frontal/pivot";
export { closeFront, factorSmallFronts } from "../src/frontal/small-fronts";
export { backward, forward, scaleIn, scaleOut } from "../src/frontal/substitute";
export { clearBlock, packRows, updateColumns } from "../src/frontal/update";
