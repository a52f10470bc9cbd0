export { readBindings } from "./bindings.js";
export type { Binding, FileBindings } from "./bindings.js";
export { ignoreCommentsInJson } from "./ignore-comments.js";
export { importsOf } from "./jsx.js";
export { isSourceFile } from "./scripts.js";
export { scanSource } from "./scan.js";
export type { IgnoreComment, ImportForm, ReferenceKind, ScannedImport, SourceScan } from "./source-scan.js";
