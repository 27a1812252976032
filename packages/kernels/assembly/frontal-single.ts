// The same with factors in single precision: the build makes `Real` f32 in a module of this name.
export * from "./frontal";
