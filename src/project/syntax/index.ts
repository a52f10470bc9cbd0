export { boundNames } from "./bound-names.js";
export { parse, transformer } from "./oxc.js";
export { visitEach, walk } from "./walk.js";
