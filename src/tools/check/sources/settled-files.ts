import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import { WantedNames } from "../descriptors/wanted-names.js";
import type { CheckedFile } from "./import-check.js";

/** What a report needs of the files that won't be judged again. Keeping all their imports takes a tenth of a check. */
export class SettledFiles {
  readonly diagnostics: Diagnostic[] = [];
  readonly counts = { files: 0, imports: 0 };
  readonly #byModule = new Map<ResolvedModule | undefined, { paths: string[]; wanted: WantedNames }>();

  add(file: CheckedFile, diagnostics: readonly Diagnostic[]): void {
    const { module, file: path } = file.importer;
    let known = this.#byModule.get(module);
    if (!known) this.#byModule.set(module, (known = { paths: [], wanted: new WantedNames() }));
    known.paths.push(path);
    known.wanted.add(file);
    for (const found of diagnostics) this.diagnostics.push(found);
    this.counts.files++;
    this.counts.imports += file.imports.length;
  }

  pathsOf(module: ResolvedModule): readonly string[] {
    return this.#byModule.get(module)?.paths ?? [];
  }

  wantedBy(module: ResolvedModule): WantedNames | undefined {
    return this.#byModule.get(module)?.wanted;
  }
}
