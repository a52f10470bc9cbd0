export { FileFault, reasonOf, unlessFaulty } from "./file-fault.js";
export { FileTree } from "./file-tree.js";
export { objectToGlob } from "./glob-limits.js";
export { findPaths, globMatcher, treeMatcher } from "./globs.js";
export { Inputs } from "./inputs.js";
export type { StoredInputs } from "./inputs.js";
export { isJsonObject, parseJson, readForeignJson, readJson, salvageJson } from "./json.js";
export type { JsonObject } from "./json.js";
export { locateInJson } from "./json-locations.js";
export { LIMITS } from "./limits.js";
export {
  cacheFolderOf,
  childPath,
  foldersUpFrom,
  isInPackages,
  isInside,
  isPlainPath,
  parentPath,
  relativePath,
  resolvePath,
} from "./paths.js";
export { stampOf } from "./probes.js";
export type { Listing } from "./probes.js";
export { PathIndex } from "./path-index.js";
export { pluggedPackage } from "./plug-n-play.js";
export type { Redirects } from "./redirects.js";
export { encodeText, readSource, readSourceBytes, readText } from "./text.js";
export type { TextFile } from "./text.js";
export { filesBelow, SKIP, walk } from "./walk.js";
export type { WalkedEntry } from "./walk.js";
export { watchFolder } from "./watch.js";
export { makeFolder, writeAtomically } from "./write.js";
