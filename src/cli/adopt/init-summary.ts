import { BASELINE_FILE, PROJECT_FILE } from "../../core/descriptor/index.js";
import { counted, isError, listed, printable } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import type { Decisions, InitOutcome, InitPlan } from "../../tools/adopt/index.js";

const MOST_NAMED = 5;

/** What `init` has written and why, and what to do next. */
export function initSummary(plan: InitPlan, outcome: InitOutcome, dryRun: boolean): string {
  const { descriptors, kept, projectFile, decisions } = plan;
  const { closed, open, gitIgnored, outside, proposal, unlisted, accepted, remaining } = outcome;
  const [wrote, put] = dryRun ? ["Would write", "Would put"] : ["Wrote", "Put"];
  const warnings = remaining.filter((found) => !isError(found));
  const reasons = reasonsOf(decisions);
  const { nx } = decisions;
  const withCounts = (counts: ReadonlyMap<string, number>, noun: string): string =>
    some([...counts].map(([name, count]) => `${name === "." ? "the root folder" : name} (${counted(count, noun)})`));

  const lines = [
    `${wrote} ${counted(descriptors.length, "descriptor")}${kept > 0 ? `; ${kept} already there` : ""}.`,
    `Modules: ${closed.length} closed, ${open.length} open${open.length > 0 ? ` (${some(open)})` : ""}.`,
    projectFile && `${wrote} ${PROJECT_FILE}${reasons.length > 0 ? ":" : ", which marks the project's root."}`,
    ...reasons.map((reason) => `  ${reason}`),
    nx?.skipped &&
      `Not carried over from ${nx.file}: ${nx.skipped} of depConstraints, being no plain data, a regular expression or for some files only.`,
    accepted.length > 0 &&
      `${put} ${counted(accepted.length, "existing error")} in ${BASELINE_FILE}: ${byCode(accepted)}.`,
    warnings.length > 0 && `${counted(warnings.length, "warning")} won't fail the check: ${byCode(warnings)}.`,
    outside.size > 0 &&
      `Modules import from outside any module: ${withCounts(outside, "import")}. To make a module of such a folder, name it to \`mortise init\`.`,
    proposal && `Most of the code is in no module. ${proposal}`,
    unlisted.size > 0 &&
      `Required, but installed only because another package needs it: ${withCounts(unlisted, "file")}. List each in package.json.`,
    gitIgnored.length > 0 &&
      `Git ignores ${gitIgnored.length} of the descriptors, such as ${gitIgnored[0]}: allow them in .gitignore.`,
    nextStep(outcome, dryRun),
  ];
  return lines.flatMap((line) => (line ? printable(line) : [])).join("\n");
}

function reasonsOf({ fixtures, separateProjects, tests, virtual, nx, patch }: Decisions): string[] {
  return [
    fixtures.length > 0 && `ignore: fixtures, in ${some(fixtures)}`,
    separateProjects.length > 0 && `ignore: projects of their own, in ${some(separateProjects)}`,
    tests.length > 0 && `tests: the default ones, with ${some(tests)}`,
    virtual.size > 0 && `virtual: the modules made up by ${some([...new Set(virtual.values())])}`,
    Object.keys(patch).length > 0 && `patch: what the tests of other modules import from ${some(Object.keys(patch))}`,
    !!nx?.constraints.length && `constraints: ${nx.constraints.length} from depConstraints in ${nx.file}`,
  ].filter((reason) => reason !== false);
}

function nextStep({ remaining, open }: InitOutcome, dryRun: boolean): string {
  if (remaining.some(isError))
    return "Next: mend the errors above, which no baseline can accept, and run `mortise check`.";
  if (dryRun) return "Next: run it without --dry-run.";
  const sealing = open.length > 0 ? " `npx mortise seal <module>` closes an open module." : "";
  return `Next: commit these files, and run \`npx mortise check\` in CI.${sealing}`;
}

function some(items: readonly string[]): string {
  const more = items.length - MOST_NAMED;
  return listed(more > 1 ? [...items.slice(0, MOST_NAMED), `${more} more`] : items);
}

function byCode(diagnostics: readonly Diagnostic[]): string {
  const codes = [...new Set(diagnostics.map(({ code }) => code))].sort();
  return listed(codes.map((code) => `${diagnostics.filter((found) => found.code === code).length} ${code}`));
}
