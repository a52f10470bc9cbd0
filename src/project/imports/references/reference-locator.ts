import { extname } from "node:path";
import type { Project } from "../../discovery/index.js";
import type { ScannedImport } from "../../scan/index.js";
import type { ImportLocator } from "../import-locator.js";
import type { ImportingFile, Landing } from "../landing.js";
import { isPathSpecifier } from "../specifiers.js";
import { contextLandings, fixedStartLandings, globLandings } from "./file-sets.js";
import { isOtherModule } from "./site.js";
import type { Site } from "./site.js";
import { styleLandings } from "./style-sheets.js";

/** Finds where the references that are no imports lead. */
export class ReferenceLocator {
  readonly #project: Project;
  readonly #locator: ImportLocator;

  constructor(project: Project, locator: ImportLocator) {
    this.#project = project;
    this.#locator = locator;
  }

  /** The other modules, plain packages and builtins that `reference` could reach. What isn't found is left out. */
  locate(importer: ImportingFile, reference: ScannedImport): Landing[] {
    const site: Site = { project: this.#project, locator: this.#locator, importer };
    return landingsOf(site, reference).filter(
      (landing) => landing.kind === "package" || landing.kind === "builtin" || isOtherModule(site, landing),
    );
  }

  /** With the files of its own module, for a reference that names a single file. */
  locateAll(importer: ImportingFile, reference: ScannedImport): readonly Landing[] {
    return landingsOf({ project: this.#project, locator: this.#locator, importer }, reference);
  }
}

/** A reference to a plain package keeps its requirement in use, but is no finding. Nor is naming a builtin without loading it. */
export function isJudged({ via }: ScannedImport, landing: Landing): boolean {
  return landing.kind === "module" || (landing.kind === "builtin" && (via === "builtin" || via === "host-require"));
}

function landingsOf(site: Site, reference: ScannedImport): readonly Landing[] {
  const { specifier, form, via } = reference;
  const kind = form === "types" || form === "require" ? form : "import";
  const locate = (path: string): readonly Landing[] => site.locator.locateAll(site.importer, path, kind);
  if (specifier === "" || specifier.includes("\0")) return [];
  switch (via) {
    case "glob":
      return globLandings(site, specifier, reference.except ?? []);
    case "context":
      return contextLandings(site, specifier, reference.context!);
    case "fixed-start":
      return fixedStartLandings(site, specifier);
    case "style":
      return styleLandings(site, specifier);
    case "builtin":
      return locate(specifier).filter((landing) => landing.kind === "builtin");
    case "url":
      return urlLandings(site, specifier);
    case "reference-path":
      return locate(asPath(specifier));
    case "component-part": {
      const beside = locate(asPath(specifier));
      return beside.some(({ file }) => file) || isPathSpecifier(specifier) ? beside : locate(specifier);
    }
    default:
      return locate(specifier);
  }
}

function asPath(specifier: string): string {
  return isPathSpecifier(specifier) ? specifier : `./${specifier}`;
}

/** The URL of a folder mostly serves to build other paths, or to name where a tool works. It reaches no file. */
function urlLandings({ project, locator, importer }: Site, url: string): readonly Landing[] {
  const path = url.replace(/[?#].*$/s, "");
  if (/^([\w+.-]+:|\/\/|$)/.test(path) || path.endsWith("/")) return [];
  const [place] = locator.placesOf(importer, asPath(path));
  if (place === undefined || project.tree.isFolder(place)) return [];
  const beside = locator.locateAll(importer, asPath(path), "import");
  if (beside.some(({ file }) => file)) return beside;
  // Without an extension it may be a folder that is not built yet.
  if (extname(path) === "") return [];
  // Where there is no such file, bundlers take it for an alias or a package.
  return isPathSpecifier(path) ? beside : [...beside, ...locator.locateAll(importer, path, "import")];
}
