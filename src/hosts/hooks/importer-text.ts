// Node tells a hook neither where an import stands nor what form it has. The importer's text does, where it is plain.
import { positionAt } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { readSource, unlessFaulty } from "../../project/files/index.js";

/** If the specifier is written just once, that is the place. */
export function positionOf(specifier: string, file: string): Pick<Diagnostic, "line" | "column"> {
  const [before = "", ...rest] = splitAt(specifier, file);
  return rest.length === 1 ? positionAt(before, before.length) : {};
}

/** Whether the file gives the specifier to `import.meta.resolve`, and doesn't import it. */
export function isOnlyResolved(specifier: string, file: string): boolean {
  const leads = splitAt(specifier, file).slice(0, -1);
  const follows = (lead: RegExp): boolean => leads.some((text) => lead.test(text.trimEnd().slice(-30)));
  return follows(/\bimport\.meta\.resolve\($/) && !follows(/\b(from|import\(?)$/);
}

/** The text around each place where the specifier stands in quotes of any kind. */
function splitAt(specifier: string, file: string): string[] {
  return unlessFaulty(() => readSource(file).replace(/['`]/g, '"').split(`"${specifier}"`)) ?? [];
}
