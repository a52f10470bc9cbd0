import { positionAt } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { readSource, unlessFaulty } from "../../../project/files/index.js";
import { importsOf, isScannedFile, scanSource } from "../../../project/scan/index.js";
import type { ScannedImport } from "../../../project/scan/index.js";

/** An import as it stands in its file. Bundlers see compiled code, so they can't tell the place that `check` gives. */
export interface WrittenImport extends ScannedImport {
  readonly kind: "import" | "require";
  /** It reaches a file without importing it, as `new URL()` or `jest.mock()` does. */
  readonly isReference: boolean;
  readonly position: Pick<Diagnostic, "line" | "column">;
}

/** The imports of a file that are left when it runs. `text` saves reading the file. */
export function writtenImportsOf(project: Project, file: string, text?: string): WrittenImport[] {
  const source = isScannedFile(file) ? (text ?? unlessFaulty(() => readSource(file))) : undefined;
  if (source === undefined) return [];
  const scan = scanSource(file, source);
  const describe = (found: ScannedImport, isReference: boolean): WrittenImport => ({
    ...found,
    kind: found.form === "require" ? "require" : "import",
    isReference,
    get position() {
      return positionAt(source, found.start);
    },
  });
  return [
    ...importsOf(scan, project.tsconfigs.of(file)?.compilerOptions).map((found) => describe(found, false)),
    ...(scan.references ?? []).map((found) => describe(found, true)),
  ].filter(({ form }) => form !== "types" && form !== "computed");
}
