import type { Project } from "../discovery/index.js";
import { relativePath } from "../files/index.js";
import type { Importer, ImportTarget } from "../../core/graph/index.js";

export interface ImportingFile extends Importer {
  /** Its real path. */
  readonly file: string;
}

/** Decides which conditions of a package.json hold. */
export type ImportKind = "import" | "require" | "types";

/** Where an import leads. `file` is a real path; a plain package is not looked into, and may have none. */
export type Landing =
  | (ImportTarget & { readonly file?: string })
  /** mortise itself, a URL or a virtual module: nothing that the access rule speaks of. */
  | { readonly kind: "exempt"; readonly file?: undefined }
  | { readonly kind: "unresolved"; readonly hint: string; readonly file?: undefined };

export type Landings = readonly [Landing, ...Landing[]];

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
      return owner.name === "mortise" ? { kind: "exempt" } : { kind: "package", name: owner.name, file };
    case "none":
      return { kind: "unowned", path: project.label(source), file };
  }
}
