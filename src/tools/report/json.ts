import { printableLines } from "../../core/diagnostics/index.js";
import type { Report } from "./report.js";

export function formatJson({ diagnostics, summary }: Report, { oneLine = false } = {}): string {
  const listed = diagnostics.map(({ code, severity, message, hint, details, file, line, column }) => ({
    code,
    severity,
    message,
    hint,
    details,
    file,
    line,
    column,
  }));
  return printableJson({ diagnostics: listed, summary }, oneLine ? 0 : 2);
}

/** JSON.stringify leaves some control characters as they are. Our escapes for them are JSON's too. */
export function printableJson(value: unknown, indent: number): string {
  return printableLines(JSON.stringify(value, null, indent));
}
