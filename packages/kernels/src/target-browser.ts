/** See target.ts. */
export const MAY_BE_NODE: boolean = false;
