import type { Diagnostic, DiagnosticCode } from "./diagnostic.js";

export type RuleLevel = "error" | "warn" | "off";
export type Rules = Readonly<Partial<Record<DiagnosticCode, RuleLevel>>>;

/** The diagnostic at the level that the project file gives its code; nothing if that is "off". */
export function applyRule(found: Diagnostic, rules: Rules): Diagnostic | undefined {
  const level = rules[found.code];
  if (level === undefined) return found;
  return level === "off" ? undefined : { ...found, severity: level === "warn" ? "warning" : "error" };
}

export function applyRules(diagnostics: readonly Diagnostic[], rules: Rules): Diagnostic[] {
  return diagnostics.flatMap((found) => applyRule(found, rules) ?? []);
}
