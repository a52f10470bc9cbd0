import { compareText, counted, printable } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";

export interface CodeCount {
  readonly label: string;
  readonly isError: boolean;
  readonly count: number;
  /** The modules with the most of them, as text. */
  readonly modules: string;
}

const MOST_MODULES = 3;

/** The commonest code first. */
export function countByCode(diagnostics: readonly Diagnostic[]): CodeCount[] {
  return tally(diagnostics, ({ severity, code }) => `${severity}[${code}]`).map(([label, ofCode]) => {
    const byModule = tally(ofCode, ({ module }) => module || "no module");
    const named = byModule.slice(0, MOST_MODULES).map(([module, found]) => `${found.length} in ${printable(module)}`);
    const others = byModule.slice(MOST_MODULES);
    const rest = others.reduce((sum, [, found]) => sum + found.length, 0);
    return {
      label,
      isError: ofCode[0]!.severity === "error",
      count: ofCode.length,
      modules: [...named, ...(rest > 0 ? [`${rest} in ${counted(others.length, "other module")}`] : [])].join(", "),
    };
  });
}

function tally(diagnostics: readonly Diagnostic[], keyOf: (found: Diagnostic) => string): [string, Diagnostic[]][] {
  const groups = new Map<string, Diagnostic[]>();
  for (const found of diagnostics) if (!groups.get(keyOf(found))?.push(found)) groups.set(keyOf(found), [found]);
  return [...groups].sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || compareText(a, b));
}
