export interface ExportTarget {
  readonly path: string;
  /** The conditions of package.json that all have to hold. */
  readonly conditions: readonly string[];
}

export interface ModuleExport {
  /** "." or "./…", with a "*" if it is a pattern. */
  readonly subpath: string;
  /** Empty where package.json hides a subpath with `null`. */
  readonly targets: readonly ExportTarget[];
  /** Selectors of the only modules that may import it. */
  readonly to?: readonly string[];
  readonly deprecated?: string;
}

export interface SubpathMatch {
  readonly entry: ModuleExport;
  /** The entry's targets, with each "*" filled in. */
  readonly targets: readonly ExportTarget[];
}

/** The conditions that Node sets by default, beside "import" or "require". */
export const NODE_CONDITIONS: readonly string[] = ["node", "node-addons", "module-sync"];

/** What the "*" of `pattern` stands for in `text`: "" if it has none and they are equal, nothing if they differ. */
export function starIn(pattern: string, text: string): string | undefined {
  const first = pattern.indexOf("*");
  if (first < 0) return pattern === text ? "" : undefined;
  if (!text.startsWith(pattern.slice(0, first))) return undefined;
  if (!pattern.includes("*", first + 1)) {
    const end = text.length - (pattern.length - first - 1);
    return end > first && text.endsWith(pattern.slice(first + 1)) ? text.slice(first, end) : undefined;
  }
  const [before = "", ...after] = pattern.split("*");
  const length = (text.length - pattern.length) / after.length + 1;
  const star = text.slice(before.length, before.length + length);
  return length > 0 && [before, ...after].join(star) === text ? star : undefined;
}

/** A package of icons or components has thousands of entries. With more than this, they are looked up. */
const FEW_ENTRIES = 16;

const indexes = new WeakMap<readonly ModuleExport[], { byKey: Map<string, ModuleExport>; patterns: ModuleExport[] }>();

function candidatesFor(entries: readonly ModuleExport[], subpath: string): readonly ModuleExport[] {
  if (entries.length <= FEW_ENTRIES) return entries;
  let index = indexes.get(entries);
  if (!index) {
    const byKey = new Map(entries.toReversed().map((entry) => [entry.subpath, entry]));
    indexes.set(entries, (index = { byKey, patterns: entries.filter((entry) => entry.subpath.includes("*")) }));
  }
  const exact = index.byKey.get(subpath);
  return exact ? [exact] : index.patterns;
}

/** As in Node: an exact key wins, then the pattern with the longest text before its "*", then the longest. */
export function matchSubpath(entries: readonly ModuleExport[], subpath: string): SubpathMatch | undefined {
  let best: { entry: ModuleExport; star: string } | undefined;
  for (const entry of candidatesFor(entries, subpath)) {
    if (entry.subpath === subpath) return { entry, targets: entry.targets };
    const star = entry.subpath.includes("*") ? starIn(entry.subpath, subpath) : undefined;
    if (star === undefined || /(^|\/)(\.\.?|node_modules)(\/|$)/.test(star)) continue;
    if (!best || isMoreSpecific(entry.subpath, best.entry.subpath)) best = { entry, star };
  }
  if (!best) return undefined;
  const { entry, star } = best;
  return { entry, targets: entry.targets.map((target) => ({ ...target, path: target.path.split("*").join(star) })) };
}

function isMoreSpecific(pattern: string, other: string): boolean {
  return (pattern.indexOf("*") - other.indexOf("*") || pattern.length - other.length) > 0;
}

/** The paths to try: those that the conditions select, in order, and then the others, which may be their sources. */
export function chooseTargets(targets: readonly ExportTarget[], conditions: readonly string[]): string[] {
  const selected = ({ conditions: needed }: ExportTarget): boolean => needed.every((name) => conditions.includes(name));
  return [...targets.filter(selected), ...targets.filter((target) => !selected(target))].map(({ path }) => path);
}
