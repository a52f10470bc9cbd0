import type { Project } from "../discovery/index.js";
import { relativePath } from "../files/index.js";
import type { JsonObject } from "../files/index.js";
import type { ScannedImport } from "../scan/index.js";
import type { Importer, ImportTarget } from "../../core/graph/index.js";

export interface ImportingFile extends Importer {
  /** Its real path. */
  readonly file: string;
  /** The folder of `file`, where that is at hand. */
  readonly folder?: string;
}

/** Decides which conditions of a package.json hold. */
export type ImportKind = "import" | "require" | "types";

/** Where an import leads. `file` is a real path; a plain package is not looked into, and may have none. */
export type Landing =
  | (ImportTarget & {
      readonly file?: string;
      /** The file runs only because Node finds its module under this name in node_modules. */
      readonly linkedAs?: string;
    })
  /** mortise itself, a URL or a virtual module: nothing that the access rule speaks of. */
  | { readonly kind: "exempt"; readonly file?: undefined }
  | { readonly kind: "unresolved"; readonly hint: string; readonly file?: undefined };

export type Landings = readonly [Landing, ...Landing[]];

export const EXEMPT: Landing = { kind: "exempt" };

export function unresolved(hint: string): Landing {
  return { kind: "unresolved", hint };
}

export function builtinLanding(specifier: string): Landing {
  return { kind: "builtin", name: specifier.replace(/^node:/, "") };
}

/** Nothing for a computed specifier. */
export function kindOfImport({ form }: ScannedImport, compilerOptions: JsonObject | undefined): ImportKind | undefined {
  if (form === "inline-types") return compilerOptions?.verbatimModuleSyntax === true ? "import" : "types";
  return form === "computed" ? undefined : form;
}

/** The landing on the real path `file`, which need not exist. */
export function landingOfFile(project: Project, file: string): Landing {
  const owner = project.modules.ownerOf(file);
  const source = project.tree.sourceOf(file);
  switch (owner.kind) {
    case "module":
      return {
        kind: "module",
        reference: owner.reference,
        path: `./${relativePath(owner.reference.root, source)}`,
        file,
      };
    case "package":
      if (owner.name === "mortise") return EXEMPT;
      return { kind: "package", name: owner.name, subpath: `./${relativePath(owner.root, file)}`, file };
    case "none":
      return { kind: "unowned", path: project.label(source), file };
  }
}
