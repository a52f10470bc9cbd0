// A finding's line takes reading its file again. Most findings of an adopted project are in the baseline, and never
// need one.
import { PositionIndex } from "../../../core/diagnostics/index.js";
import type { Diagnostic, Position } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { readSource, unlessFaulty } from "../../../project/files/index.js";
import { IgnoreComments } from "../ignore-comments.js";
import type { CheckedFile, Finding } from "./import-check.js";

/** A diagnostic whose position is still to be worked out. */
interface Unplaced extends Diagnostic {
  readonly place?: { readonly path: string; readonly offset: number; position?: Position };
}

/** The diagnostics of one file, after its ignore comments. `unsaved` is its text, if that isn't on disk. */
export function diagnosticsOf(
  project: Project,
  { importer, scan }: CheckedFile,
  findings: Finding[],
  unsaved?: string,
): Diagnostic[] {
  findings.sort((a, b) => a.start - b.start);
  if (!scan.ignores && unsaved === undefined) {
    return findings.map(({ diagnostic, start, end }): Unplaced => ({
      ...diagnostic,
      length: end - start,
      place: { path: importer.file, offset: start },
    }));
  }

  const text = unsaved ?? readSource(importer.file);
  const positions = new PositionIndex(text);
  const ignores = new IgnoreComments(text, positions, scan.ignores ?? []);
  const diagnostics = findings.flatMap(({ diagnostic, start, end, statement = start }): Diagnostic | [] => {
    const position = positions.at(start);
    const isIgnored = ignores.covers(diagnostic.code, [position.line, positions.at(statement).line]);
    return isIgnored ? [] : { ...diagnostic, ...position, length: end - start };
  });
  return [...diagnostics, ...ignores.unused(project.label(importer.file), importer.module?.name ?? "")];
}

/** Gives their positions to those that `diagnosticsOf` left without. The diagnostics of a file should be side by side. */
export function withSourcePositions(diagnostics: readonly Unplaced[]): Diagnostic[] {
  let last: { path: string; positions: PositionIndex } | undefined;
  return diagnostics.map((found) => {
    if (!found.place) return found;
    const { place, length, ...rest } = found;
    if (!place.position && last?.path !== place.path)
      last = { path: place.path, positions: new PositionIndex(unlessFaulty(() => readSource(place.path)) ?? "") };
    return { ...rest, ...(place.position ??= last!.positions.at(place.offset)), length };
  });
}
