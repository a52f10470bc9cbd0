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

/** Whether `judgeLandings` would find nothing. */
export function areAllowed(importer: ImportingFile, landings: readonly Landing[]): boolean {
  for (const landing of landings) {
    if (landing.kind === "exempt") continue;
    if (landing.kind === "unresolved" || judgeAccess(importer, landing) !== "allowed") return false;
  }
  return true;
}

/** What is wrong with an import that has several landings. Each fault comes once for the module or package it is in. */
export function judgeLandings(
  project: Project,
  importer: ImportingFile,
  specifier: string,
  landings: readonly Landing[],
): Diagnostic[] {
  const faults = new Map<string, Diagnostic>();
  for (const landing of landings) {
    const found = judgeImport(project, importer, specifier, landing);
    const place = landing.kind === "module" ? landing.reference.root : "name" in landing ? landing.name : "";
    if (found && !faults.has(`${found.code} ${place}`)) faults.set(`${found.code} ${place}`, found);
  }
  // That a file is missing is beside the point if it may not be imported anyway.
  const all = [...faults.values()];
  return all.some(({ severity }) => severity === "error")
    ? all.filter(({ code }) => code !== "unresolved-import")
    : all;
}
