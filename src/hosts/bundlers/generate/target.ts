import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { relativePath } from "../../../project/files/index.js";

/** A file that mortise makes up for a bundler. */
export type Generated =
  /** What "mortise" stands for in a bundle. */
  | { readonly kind: "application" }
  /** The kernel. */
  | { readonly kind: "runtime" }
  /** The exports of `file` under one name, since a promise would call an export that is named `then`. */
  | { readonly kind: "exports"; readonly file: string };

/** How generated code has to be written for one bundler. */
export interface Target {
  readonly conditions: readonly string[];
  /** The specifier by which generated code imports a file of the project, or another generated one. */
  specifierOf(file: string | Generated): string;
  /** An expression for the URL of a resource. `imported` gives the name of a default import that it adds. */
  urlOf(file: string, imported: (specifier: string) => string): string;
  /** For a runner that has no `import()`. */
  readonly loadsByRequire?: boolean;
}

/** A classic script knows its own address only while it first runs. Where `base` is used, `statement` comes before it. */
export const SCRIPT_URL = {
  statement: "const scriptUrl = globalThis.document?.currentScript?.src;",
  base: "scriptUrl || globalThis.location?.href",
} as const;

/** For code that runs where the sources are. */
export function fileUrlOf(file: string): string {
  return literal(pathToFileURL(file).href);
}

/** A value as JavaScript. Unlike in JSON, a key "__proto__" would set the prototype. */
export function literal(value: unknown): string {
  return JSON.stringify(value).replace(/(?<=[{,])"__proto__":/g, '["__proto__"]:');
}

/** How the file `from` imports `file` by its path. */
export function relativeSpecifier(from: string, file: string): string {
  const way = relativePath(dirname(from), file);
  return way.startsWith("../") ? way : `./${way}`;
}
