import { binary } from "../generated/blocked.js";
import { choleskyPanel, multiplyColumns, multiplyRows, pack, substitute } from "./twins.js";

export const blockedKernels = {
  binary,
  serial: { choleskyPanel },
  split: { pack, multiplyColumns, multiplyRows, substitute },
};
