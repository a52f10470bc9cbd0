export { ImportLocator } from "./import-locator.js";
export type { KnownModules } from "./import-locator.js";
export { isPathSpecifier } from "./path-imports.js";
export { judgeImport } from "./judge.js";
export { landingOfFile } from "./landing.js";
export type { ImportKind, ImportingFile, Landing, Landings } from "./landing.js";
export { findImportedFile } from "./file-finder.js";
export { publishedFile } from "./module-imports.js";
