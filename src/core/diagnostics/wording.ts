import type { Diagnostic } from "./diagnostic.js";

/** By code unit, so that no result depends on the locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function listed(items: readonly string[], conjunction = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

const LONGEST_QUOTE = 200;

export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

// Control characters, line separators and direction overrides can all forge or hide output.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line of users' text, safe to write to a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

export function placeOf({ file, line, column }: Pick<Diagnostic, "file" | "line" | "column">): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

/** A diagnostic as plain text, for an error's message. */
export function describeDiagnostic(found: Diagnostic): string {
  const lines = [`${found.severity}[${found.code}] ${found.message}`];
  if (found.file) lines.push(`  ${placeOf(found)}`);
  if (found.hint) lines.push(`  hint: ${found.hint}`);
  return lines.map(printable).join("\n");
}
