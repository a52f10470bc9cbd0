import { printable } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { summaryLine, wholeText } from "./report.js";
import type { Report } from "./report.js";

/** Workflow commands. `folder` leads from the repository to the project's root, and is empty or ends in "/". */
export function formatGithub(report: Report, folder: string): string {
  return [...report.diagnostics.map((found) => annotation(found, folder)), summaryLine(report)].join("\n");
}

function annotation(found: Diagnostic, folder: string): string {
  const { severity, code, file, line, column, length } = found;
  const properties = Object.entries({
    file: file && folder + file,
    line,
    col: column,
    endColumn: column && length && column + length,
    title: `mortise ${code}`,
  }).flatMap(([name, value]) => (value === undefined ? [] : `${name}=${escapeProperty(String(value))}`));
  return `::${severity} ${properties.join(",")}::${escapeData(wholeText(found))}`;
}

function escapeData(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}
