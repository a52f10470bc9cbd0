import { writeSync } from "node:fs";
import {
  applyRule,
  CODES,
  describeDiagnostic,
  isError,
  MortiseError,
  placeOf,
  printable,
  printableLines,
} from "../../core/diagnostics/index.js";
import type { Diagnostic, DiagnosticCode, Rules } from "../../core/diagnostics/index.js";

/** What a team that is still on its way can run with. */
const TOLERABLE: readonly DiagnosticCode[] = ["not-readable", "not-exported", "forbidden", "undeclared-use", "cycle"];

/** Decides what a finding means to a running program: an error, a warning or nothing. */
export class Policy {
  readonly rules: Rules;
  readonly #printed = new Set<string>();

  constructor(rules: Rules) {
    this.rules = rules;
  }

  /** The project's rules; with `warn`, what can be tolerated is at most a warning. */
  static of(rules: Rules = {}, warn: boolean): Policy {
    const lowered = warn ? TOLERABLE.filter((code) => rules[code] !== "off") : [];
    return new Policy({ ...rules, ...Object.fromEntries(lowered.map((code) => [code, "warn"])) });
  }

  /** Whether a finding with this code is thrown or printed. What is only a warning to `check` is neither. */
  minds(code: DiagnosticCode): boolean {
    const level = this.rules[code];
    return level === "error" || (level !== "off" && CODES[code] === "error");
  }

  /** The errors among `findings`. Those that the rules have lowered are printed, once each. */
  errorsAmong(findings: readonly Diagnostic[]): Diagnostic[] {
    const judged = findings.flatMap((found) => (this.minds(found.code) && applyRule(found, this.rules)) || []);
    for (const found of judged) if (!isError(found)) this.warnOnce(describeDiagnostic(found));
    return judged.filter(isError);
  }

  /** Throws if the finding is an error. */
  uphold(found: Diagnostic): void {
    if (this.errorsAmong([found]).length === 0) return;
    const lines = [found.message, ...(found.file ? [`  ${placeOf(found)}`] : [])];
    throw new MortiseError(found.code, lines.map(printable).join("\n"), { hint: found.hint && printable(found.hint) });
  }

  warnOnce(text: string): void {
    if (this.#printed.has(text)) return;
    this.#printed.add(text);
    printWarning(text);
  }
}

/** Another thread writes past its `process.stderr`, which may lose what it holds when the process ends. */
export function printWarning(text: string): void {
  const safe = printableLines(text);
  if (process.getBuiltinModule("node:worker_threads").isMainThread) return console.error("%s", safe);
  try {
    writeSync(2, `${safe}\n`);
  } catch {
    // A closed or full stderr is no reason to fail the program.
  }
}
