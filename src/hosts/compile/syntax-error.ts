import { positionAt } from "../../core/diagnostics/index.js";

interface Problem {
  readonly severity: string;
  readonly message: string;
  readonly helpMessage: string | null;
  readonly labels: readonly { readonly start: number }[];
}

/** Throws the first error among `problems`. The transformer counts in UTF-8 bytes, the parser in characters. */
export function rejectErrors(
  file: string,
  source: string,
  problems: readonly Problem[],
  unit: "bytes" | "characters",
): void {
  const problem = problems.find(({ severity }) => severity === "Error");
  if (!problem) return;
  // Where there are two labels, the earlier one shows what the later one clashes with.
  const offset = Math.max(0, ...problem.labels.map(({ start }) => start));
  const before = unit === "bytes" ? Buffer.from(source).toString("utf8", 0, offset) : source.slice(0, offset);
  const help = problem.helpMessage ? ` (${problem.helpMessage})` : "";
  throw unparsableFile(file, before, problem.message + help);
}

/** `before` is the file's text up to the fault. */
export function unparsableFile(file: string, before: string, reason: string): SyntaxError {
  const { line, column } = positionAt(before, before.length);
  const error = new SyntaxError(`${file}:${line}:${column}: ${reason}`);
  return Object.assign(error, { code: "unparsable-file", file, line, column });
}
