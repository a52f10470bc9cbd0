import { compareText, isError, placeOf, printable } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { codeFrame } from "./code-frame.js";
import { countByCode } from "./counts.js";
import { summaryLine } from "./report.js";
import type { Report } from "./report.js";

export interface TextOptions {
  readonly colour: boolean;
  /** Shows every warning, and every place of a finding. */
  readonly verbose?: boolean;
  /** The lines of a diagnostic's file, for its code frame; nothing if it can't be read. */
  readonly linesOf: (file: string) => readonly string[] | undefined;
}

/** Up to here every diagnostic is shown in full. */
const SHORT_REPORT = 10;
const MOST_PLACES = 10;
const MOST_WARNING_LINES = 36;

const STYLES = { error: "1;31", warning: "1;33", fine: "1;32", strong: "1", faint: "2", hint: "36" } as const;
type Paint = (style: keyof typeof STYLES, text: string) => string;

function painter(colour: boolean): Paint {
  return (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

/** Diagnostics with code frames. In a long list, those that one edit would mend stand together, and errors come last. */
export function formatText(diagnostics: readonly Diagnostic[], options: TextOptions): string {
  const groups = diagnostics.length > SHORT_REPORT ? grouped(diagnostics) : diagnostics.map((found) => [found]);
  return groups.map((group) => formatGroup(group, options)).join("\n\n");
}

/** Warnings that would fill the screen are only counted, unless the report is `verbose`. */
export function formatTextReport(report: Report, options: TextOptions): string {
  const { diagnostics, summary } = report;
  const paint = painter(options.colour);
  const ending = paint(summary.errors > 0 ? "error" : summary.warnings > 0 ? "warning" : "fine", summaryLine(report));
  const warnings = diagnostics.filter((found) => !isError(found));
  if (options.verbose || fitsAScreen(warnings, options)) {
    const counts = diagnostics.length > SHORT_REPORT ? formatCounts(diagnostics, paint) : "";
    return [formatText(diagnostics, options), counts, ending].filter(Boolean).join("\n\n");
  }
  const counts = formatCounts(diagnostics, paint, { byModule: true });
  const pointer = paint("faint", "  `mortise check --verbose` lists every warning");
  return [formatText(diagnostics.filter(isError), options), `${counts}\n${pointer}`, ending]
    .filter(Boolean)
    .join("\n\n");
}

function fitsAScreen(warnings: readonly Diagnostic[], options: TextOptions): boolean {
  return warnings.length <= SHORT_REPORT && formatText(warnings, options).split("\n").length <= MOST_WARNING_LINES;
}

function grouped(diagnostics: readonly Diagnostic[]): Diagnostic[][] {
  const groups = new Map<string, Diagnostic[]>();
  for (const found of diagnostics) {
    const key = `${found.code}\0${found.message}\0${found.hint}`;
    if (!groups.get(key)?.push(found)) groups.set(key, [found]);
  }
  return [...groups.values()].sort(
    ([a], [b]) => compareText(b!.severity, a!.severity) || compareText(a!.code, b!.code),
  );
}

function formatGroup([first, ...others]: readonly Diagnostic[], { colour, verbose, linesOf }: TextOptions): string {
  const { severity, code, message, hint, file, line, column = 1, length = 1 } = first!;
  const paint = painter(colour);
  const lines = [`${paint(severity, `${severity}[${code}]`)} ${paint("strong", printable(message))}`];
  if (file) lines.push(`  ${printable(placeOf(first!))}`);

  const source = file && line ? linesOf(file)?.[line - 1] : undefined;
  if (source?.trim()) {
    const frame = codeFrame(source, column, length);
    lines.push(`  ${paint("faint", `${line} |`)} ${frame.code}`);
    lines.push(
      `  ${paint("faint", `${" ".repeat(String(line).length)} |`)} ${frame.indent}${paint(severity, frame.carets)}`,
    );
  }
  const shown = verbose ? others : others.slice(0, MOST_PLACES);
  for (const other of shown) lines.push(`  ${paint("faint", "also")} ${printable(placeOf(other))}`);
  if (others.length > shown.length)
    lines.push(
      paint("faint", `  and ${others.length - shown.length} more; \`mortise check --verbose\` lists them all`),
    );
  for (const detail of first!.details ?? []) lines.push(`  - ${printable(detail)}`);
  if (hint) lines.push(`  ${paint("hint", "hint:")} ${printable(hint)}`);
  return lines.join("\n");
}

function formatCounts(diagnostics: readonly Diagnostic[], paint: Paint, { byModule = false } = {}): string {
  const counts = countByCode(diagnostics);
  const digits = String(diagnostics.length).length + 2;
  const widest = Math.max(...counts.map(({ label }) => label.length));
  return counts
    .map(({ label, isError, count, modules }) => {
      const line = `${String(count).padStart(digits)}  ${paint(isError ? "error" : "warning", label)}`;
      return byModule ? `${line}${" ".repeat(widest - label.length)}  ${modules}` : line;
    })
    .join("\n");
}
