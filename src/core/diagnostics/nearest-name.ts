import { quoted } from "./wording.js";

/** Levenshtein's. Bundles carry this file, and a library's faster one would add a tenth to their size. */
function distance(a: string, b: string): number {
  let row = [...Array(b.length + 1).keys()];
  for (let i = 0; i < a.length; i++) {
    let left = i + 1;
    row = row.map((above, j) =>
      j ? (left = Math.min(above + 1, left + 1, row[j - 1]! + +(a[i] !== b[j - 1]))) : left,
    );
  }
  return row[b.length]!;
}

/** The candidate that `name` is most likely a slip for, if any is close enough. */
function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  const unscoped = wanted.replace(/^@[^/]+\//, "");
  let best: string | undefined;
  let bestDistance = Math.min(unscoped.length - 1, Math.max(2, Math.floor(unscoped.length / 3)));
  for (const candidate of candidates) {
    if (candidate === name) continue;
    const folded = candidate.toLowerCase();
    const lacksScope = folded.endsWith(`/${wanted}`);
    if (!lacksScope && Math.abs(folded.length - wanted.length) > bestDistance) continue;
    const apart = lacksScope ? 1 : distance(wanted, folded);
    if (apart < bestDistance || (apart === bestDistance && (best === undefined || candidate < best))) {
      best = candidate;
      bestDistance = apart;
    }
  }
  return best;
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const nearest = nearestName(name, candidates);
  if (nearest === undefined) return undefined;
  const onlyCase = nearest.toLowerCase() === name.toLowerCase();
  return `did you mean ${quoted(nearest)}?${onlyCase ? " Upper and lower case differ." : ""}`;
}
