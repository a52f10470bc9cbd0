export { boundNames } from "./bound-names.js";
export { parse, transformer } from "./oxc.js";
export { visitEach, walk } from "./walk.js";
export { findTypeScript, loadTypeScript, OUTPUT_OPTIONS } from "./typescript.js";
export type { InstalledTypeScript, TypeScript } from "./typescript.js";
export { preloadAddons } from "./oxc.js";
