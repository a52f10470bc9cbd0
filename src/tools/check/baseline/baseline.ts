import { resolve } from "node:path";
import { BASELINE_FILE, splitSpecifier } from "../../../core/descriptor/index.js";
import type { BaselineEntry } from "../../../core/descriptor/index.js";
import { compareText, diagnostic, isError } from "../../../core/diagnostics/index.js";
import type { Diagnostic, DiagnosticCode } from "../../../core/diagnostics/index.js";
import { findImportedFile } from "../../../project/imports/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";

/** One finding as the baseline counts it. A cycle is a claim for each of its edges, so that a new edge is a new finding. */
type Claim = Omit<BaselineEntry, "count">;

function claimsOf(found: Diagnostic): Claim[] {
  const { code, module, target, file = "", edges } = found;
  if (!isError(found) || module === undefined || target === undefined || code === "invalid-descriptor") return [];
  return edges
    ? edges.map(([from, to]) => ({ module: from, code, target: to, file: "" }))
    : [{ module, code, target, file }];
}

const kindOf = ({ module, code, target }: Claim): string => JSON.stringify([module, code, target]);
const placeOf = (claim: Claim): string => kindOf(claim) + claim.file;

/** The `earlier` entries, and those that accept all of `diagnostics` that can be accepted, sorted. */
export function baselineOf(
  diagnostics: readonly Diagnostic[],
  earlier: readonly BaselineEntry[] = [],
): BaselineEntry[] {
  const entries = new Map(earlier.map((entry) => [placeOf(entry), entry]));
  for (const claim of diagnostics.flatMap(claimsOf)) {
    const before = claim.code === "cycle" ? 0 : (entries.get(placeOf(claim))?.count ?? 0);
    entries.set(placeOf(claim), { ...claim, count: before + 1 });
  }
  return [...entries.values()].sort(
    (a, b) =>
      compareText(a.module, b.module) ||
      compareText(a.code, b.code) ||
      compareText(a.target, b.target) ||
      compareText(a.file, b.file),
  );
}

/** An invalid descriptor hides its module's findings, which would then seem to be gone. */
export function isComplete(diagnostics: readonly Diagnostic[]): boolean {
  return !diagnostics.some((found) => found.code === "invalid-descriptor" && isError(found));
}

/** What a check has looked at beyond the usual. */
export interface CheckScope {
  readonly types?: boolean;
}

const TYPE_CODES: readonly string[] = ["provider-mismatch", "leaked-type"] satisfies DiagnosticCode[];

/** The entries whose findings are out of sight, and not gone: in files that can't be read, or of types left unchecked. */
function hiddenEntries(
  diagnostics: readonly Diagnostic[],
  entries: readonly BaselineEntry[],
  { types }: CheckScope,
): BaselineEntry[] {
  const unread = diagnostics.flatMap(({ code, file }) => (code === "unparsable-file" ? `${file}/` : []));
  return entries.filter(
    ({ code, file }) =>
      (!types && TYPE_CODES.includes(code)) ||
      (code !== "unparsable-file" && unread.some((path) => `${file}/`.startsWith(path))),
  );
}

/** The entries that accept today's errors, and what the `earlier` ones accept of what is out of sight. */
export function updatedBaseline(
  diagnostics: readonly Diagnostic[],
  earlier: readonly BaselineEntry[],
  scope: CheckScope = {},
): BaselineEntry[] {
  const current = baselineOf(diagnostics);
  // One script of a component may be read although another is torn.
  const counts = new Map(current.map((entry) => [placeOf(entry), entry.count]));
  const kept = hiddenEntries(diagnostics, earlier, scope).filter(
    (entry) => entry.count > (counts.get(placeOf(entry)) ?? 0),
  );
  return baselineOf([], [...current, ...kept]);
}

export interface BaselineOutcome {
  /** The diagnostics that the baseline doesn't accept. */
  readonly remaining: Diagnostic[];
  /** One for each entry that accepts more than there is. They point into the baseline, but have no positions yet. */
  readonly stale: Diagnostic[];
  /** The entries, less what is stale. */
  readonly pruned: BaselineEntry[];
}

interface Credit {
  readonly entry: BaselineEntry;
  readonly index: number;
  left: number;
}

/**
 * Findings are matched in rounds, the closest match first, so that what is left over is what is new: in the same file;
 * then anywhere in the module, as after a rename; then against a file of the same target module that is gone.
 */
export function applyBaseline(
  graph: ProjectGraph,
  diagnostics: readonly Diagnostic[],
  entries: readonly BaselineEntry[],
  scope: CheckScope = {},
): BaselineOutcome {
  if (entries.length === 0) return { remaining: [...diagnostics], stale: [], pruned: [] };
  const credits = entries.map((entry, index): Credit => ({ entry, index, left: entry.count }));
  // Loops share edges, and an edge is claimed once.
  const cycleClaims = new Map<string, Claim>();
  const shared = (claim: Claim): Claim =>
    cycleClaims.get(kindOf(claim)) ?? (cycleClaims.set(kindOf(claim), claim), claim);
  const claims = diagnostics.map((found) => (found.edges ? claimsOf(found).map(shared) : claimsOf(found)));
  const open = new Set(claims.flat());

  function settle(among: readonly Credit[], keyOf: (claim: Claim) => string): void {
    const byKey = new Map<string, Credit[]>();
    for (const credit of among) byKey.set(keyOf(credit.entry), [...(byKey.get(keyOf(credit.entry)) ?? []), credit]);
    for (const claim of open) {
      const credit = byKey.get(keyOf(claim))?.find(({ left }) => left > 0);
      if (!credit) continue;
      credit.left--;
      open.delete(claim);
    }
  }
  const hidden = new Set(hiddenEntries(diagnostics, entries, scope));
  const unspent = (): Credit[] => credits.filter(({ entry, left }) => left > 0 && !hidden.has(entry));
  settle(credits, placeOf);
  settle(unspent(), kindOf);
  settle(
    unspent().filter(({ entry }) => entry.code === "not-exported" && isGone(graph, entry.target)),
    (claim) => kindOf({ ...claim, target: splitSpecifier(claim.target).name }),
  );

  const stale = new Set(isComplete(diagnostics) ? unspent() : []);
  return {
    remaining: diagnostics.filter(
      (_, index) => claims[index]!.length === 0 || claims[index]!.some((claim) => open.has(claim)),
    ),
    stale: [...stale].map(staleEntry),
    pruned: credits
      .map((credit) =>
        stale.has(credit) ? { ...credit.entry, count: credit.entry.count - credit.left } : credit.entry,
      )
      .filter(({ count }) => count > 0),
  };
}

function isGone(graph: ProjectGraph, target: string): boolean {
  const { name, subpath } = splitSpecifier(target);
  const reference = graph.referenceNamed(name);
  return !!reference && !findImportedFile(graph.project, resolve(reference.root, subpath));
}

function staleEntry({ entry: { module, code, target, file, count }, index, left }: Credit): Diagnostic {
  const finding = `${code}${module ? ` from ${module}` : ""}${target ? ` to ${target}` : ""}${file ? ` in ${file}` : ""}`;
  return diagnostic("stale-baseline", {
    message: `the baseline accepts ${count} of ${finding}, but ${left === count ? "none is" : `only ${count - left} of them`} left`,
    hint: "run `mortise check --prune-baseline`, so that it can't come back unnoticed",
    file: BASELINE_FILE,
    pointer: ["entries", index],
  });
}
