/** @deprecated Import it from specifiers.ts. */
export { isPathSpecifier } from "./specifiers.js";
