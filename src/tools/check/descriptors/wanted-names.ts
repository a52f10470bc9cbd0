import { splitSpecifier, typesPackageOf } from "../../../core/descriptor/index.js";
import type { CheckedFile } from "../sources/import-check.js";

/** What the files of a module import, as far as that tells which requirements it needs. */
export class WantedNames {
  /** A file could be importing anything. */
  isOpen = false;
  readonly names = new Set<string>();
  /** The specifiers that lead nowhere, not even into a module's folder. A tool's own settings may know better. */
  readonly strays = new Set<string>();
  readonly #packages = new Set<string>();

  add({ scan, imports }: CheckedFile): void {
    if (scan.fault) this.isOpen = true;
    for (const { scanned, landing: first, landings } of imports) {
      const { specifier, via } = scanned;
      if (!first && !/^["'`]\.\//.test(specifier)) this.isOpen = true;
      // A path is listed as virtual when a build makes its file.
      const isStray = first?.kind === "unresolved" || (first?.kind === "exempt" && specifier.startsWith("."));
      if (isStray && !via) this.strays.add(specifier);
      for (const landing of landings) {
        if (landing.kind === "module") this.names.add(landing.reference.descriptor.name);
        else if (landing.kind === "unresolved") this.names.add(splitSpecifier(specifier).name);
        else if (landing.kind === "package" && !this.#packages.has(landing.name)) {
          this.#packages.add(landing.name);
          this.names.add(landing.name).add(typesPackageOf(landing.name));
        }
      }
    }
  }
}
