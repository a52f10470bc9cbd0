import { placeOf, printable } from "../../../core/diagnostics/index.js";
import { termsOf } from "../portable/index.js";
import type { Binding, Problem, ProviderStanding } from "../portable/index.js";

/** One very long cell shouldn't push all the others aside. */
const WIDEST_COLUMN = 48;

/** Aligned lines. A column that is empty throughout is left out. */
export function table(rows: readonly (readonly (string | undefined)[])[]): string[] {
  const cells = rows.map((row) => row.map((cell) => printable(cell ?? "")));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, { length }] of row.entries()) {
      widths[column] = Math.max(widths[column] ?? 0, Math.min(length, WIDEST_COLUMN));
    }
  }
  return cells.map((row) =>
    row
      .flatMap((cell, column) => (widths[column] ? cell.padEnd(widths[column]) : []))
      .join("  ")
      .trimEnd(),
  );
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Nothing if there are no lines. */
export function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [title, ...indented(lines)] : [];
}

/** Paragraphs of lines as one text, in which nothing that users wrote can act on a terminal or start a line. */
export function paragraphs(blocks: readonly (readonly string[])[]): string {
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).join("\n"))
    .join("\n\n");
}

export function problemLines(problem: Problem): string[] {
  const { severity, code, message, details = [], file, baselined } = problem;
  const heading = `${severity}[${code}] ${message}${baselined ? " (in the baseline)" : ""}`;
  return [heading, ...indented([...(file ? [placeOf(problem)] : []), ...details.map((line) => `- ${line}`)])];
}

export function providerLines(providers: readonly ProviderStanding[]): string[] {
  return table(
    providers.map(({ id, module, status, reason }, index) => [
      status === "bound" ? `${index + 1}.` : "-",
      id,
      module === id ? "" : module,
      `${status.replace("-", " ")}: ${reason}`,
    ]),
  );
}

/** The service, with the terms on which it is used. */
export function useOf(binding: Binding): string {
  const terms = termsOf(binding);
  return terms.length > 0 ? `${binding.service} (${terms.join(", ")})` : binding.service;
}
