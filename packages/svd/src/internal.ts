export { automaticEigen, automaticSvd } from "./automatic.js";
