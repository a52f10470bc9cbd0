export { readBindings } from "./services/bindings.js";
export type { Binding, FileBindings } from "./services/bindings.js";
export { ignoreCommentsInJson } from "./ignore-comments.js";
export { importsOf } from "./jsx.js";
export { isScannedFile, isSourceFile, scanSource } from "./scan.js";
export type { IgnoreComment, ImportForm, ReferenceKind, ScannedImport, SourceScan } from "./source-scan.js";
