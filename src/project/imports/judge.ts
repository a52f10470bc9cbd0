import { diagnostic, quoted } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import type { Project } from "../discovery/index.js";
import { explainRefusal, judgeAccess } from "../../core/graph/index.js";
import type { ImportingFile, Landing } from "./landing.js";

/** What is wrong with an import, if anything: without a position, and before the project's `rules`. */
export function judgeImport(
  project: Project,
  importer: ImportingFile,
  specifier: string,
  landing: Landing,
): Diagnostic | undefined {
  if (landing.kind === "exempt") return undefined;
  if (landing.kind === "unresolved") {
    const file = project.label(importer.file);
    return diagnostic("unresolved-import", {
      message: `${importer.module?.name ?? file} imports ${quoted(specifier)}, which was not found`,
      hint: landing.hint,
      file,
      module: importer.module?.name ?? "",
      target: specifier,
    });
  }
  const verdict = judgeAccess(importer, landing);
  return verdict === "allowed" ? undefined : explainRefusal(verdict, importer, landing, project.label(importer.file));
}
