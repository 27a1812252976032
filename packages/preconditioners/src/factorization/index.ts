export { ilu } from "./ilu.js";
export { incompleteCholesky } from "./incomplete-cholesky.js";
export { jacobi } from "./jacobi.js";
