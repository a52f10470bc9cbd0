import { quoted } from "../../core/diagnostics/index.js";
import { LIMITS } from "./limits.js";

interface Objection {
  readonly message: string;
  readonly hint: string;
}

/** Why the glob libraries would throw on `glob`, or run out of memory. */
export function objectToGlob(glob: string): Objection | undefined {
  const objection = (reason: string, hint: string): Objection => ({
    message: `the glob ${quoted(glob)} ${reason}`,
    hint,
  });
  if (glob === "" || glob === "!") return objection("is empty", 'write a path or a pattern, such as "packages/*"');
  if (glob.length > LIMITS.globLength) {
    return objection(`is longer than the limit of ${LIMITS.globLength} characters`, "split it into several");
  }
  if (alternativesOf(glob) > LIMITS.globAlternatives) {
    return objection(`has more alternatives than the limit of ${LIMITS.globAlternatives}`, 'use "*" for some braces');
  }
  return undefined;
}

/** At least as many as the globs that its braces expand to. */
function alternativesOf(glob: string): number {
  const innermost = /\{([^{}]*)\}/.exec(glob);
  if (!innermost) return 1;
  const [group, inside = ""] = innermost;
  const ends = inside.split("..").map((end) => (/^-?\d+$/.test(end) ? Number(end) : end.charCodeAt(0) || 0));
  const isRange = ends.length > 1 && !inside.includes(",");
  const count = isRange ? Math.abs(ends[1]! - ends[0]!) + 1 : inside.split(",").length;
  return count * alternativesOf(glob.replace(group, ""));
}
