import { counted } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";

export interface Report {
  readonly diagnostics: readonly Diagnostic[];
  readonly summary: Readonly<Record<"modules" | "files" | "imports" | "errors" | "warnings", number>>;
  /** How many findings the baseline accepted. */
  readonly baselined: number;
}

/** A finding's message, details and hint, for a format that has one field for them all. */
export function wholeText({ message, details = [], hint }: Diagnostic): string {
  return [message, ...details, ...(hint ? [`hint: ${hint}`] : [])].join("\n");
}

export function summaryLine({ summary: { modules, files, imports, errors, warnings }, baselined }: Report): string {
  const outcome =
    errors + warnings === 0 ? "No problems" : `${counted(errors, "error")}, ${counted(warnings, "warning")}`;
  const accepted = baselined > 0 ? `; ${baselined} in the baseline` : "";
  return `${outcome} (${counted(modules, "module")}, ${counted(files, "file")}, ${counted(imports, "import")}${accepted})`;
}
