/**
 * A bundler that builds for a browser takes target-browser.ts in place of this file, as the `browser`
 * field of package.json says. It can then drop what only Node needs, and the threads unless they are asked for.
 */
export const MAY_BE_NODE: boolean = true;
