import { parseSelector, PROJECT_FILE } from "../descriptor/index.js";
import type { ArchitectureSettings, ConstraintSettings, ModuleReference, Selector } from "../descriptor/index.js";
import type { ImportTarget } from "./import-target.js";
import { coversSpecifier, decidingSelector, SelectorMatcher } from "./selectors.js";

export interface Constraint {
  /** Its place in the project file's list. */
  readonly index: number;
  readonly settings: ConstraintSettings;
  readonly from: readonly Selector[];
  readonly allow: readonly Selector[] | undefined;
  readonly deny: readonly Selector[];
}

export interface Breach {
  readonly constraint: Constraint;
  /** The selector of `deny` that matched. Absent if the target is not among what is allowed. */
  readonly denied?: Selector;
}

const bySettings = new WeakMap<ArchitectureSettings, Constraints>();

/** What a project file says about groups of modules: their tags, what they may import, and which loops are allowed. */
export class Constraints {
  readonly all: readonly Constraint[];
  readonly matcher: SelectorMatcher;
  readonly allowsStaticLoops: boolean;
  readonly #byImporter = new WeakMap<ModuleReference, readonly Constraint[]>();

  private constructor({ tags, constraints = [], cycles }: ArchitectureSettings) {
    this.matcher = new SelectorMatcher(tags);
    this.allowsStaticLoops = cycles?.except?.includes("static") ?? false;
    this.all = constraints.map((settings, index) => ({
      index,
      settings,
      from: [settings.from].flat().map(parseSelector),
      allow: settings.allow?.map(parseSelector),
      deny: settings.deny?.map(parseSelector) ?? [],
    }));
  }

  /** The same settings give the same object, so that all layers share what has been worked out. */
  static of(settings: ArchitectureSettings): Constraints {
    let constraints = bySettings.get(settings);
    if (!constraints) bySettings.set(settings, (constraints = new Constraints(settings)));
    return constraints;
  }

  /** The constraints that limit what `importer` imports. */
  on(importer: ModuleReference): readonly Constraint[] {
    if (this.all.length === 0) return this.all;
    let applying = this.#byImporter.get(importer);
    if (!applying) {
      const matches = (selector: Selector): boolean => this.matcher.matches(selector, importer);
      this.#byImporter.set(importer, (applying = this.all.filter(({ from }) => decidingSelector(from, matches))));
    }
    return applying;
  }

  /** The first constraint that the import breaks. */
  breachOf(importer: ModuleReference, target: ImportTarget, isTest = false): Breach | undefined {
    for (const constraint of this.on(importer)) {
      const { except } = constraint.settings;
      if ((isTest && except?.includes("tests")) || (target.typesOnly && except?.includes("types"))) continue;
      const breach = this.breachOfOne(constraint, importer, target);
      if (breach) return breach;
    }
    return undefined;
  }

  /** How an import breaks this constraint, leaving its `from` and `except` aside. */
  breachOfOne(constraint: Constraint, importer: ModuleReference, target: ImportTarget): Breach | undefined {
    if (target.kind === "unowned" || (target.kind === "module" && isSameModule(target.reference, importer))) {
      return undefined;
    }
    const matches = (selector: Selector): boolean => this.matches(selector, importer, target);
    const denied = decidingSelector(constraint.deny, matches);
    if (denied) return { constraint, denied };
    const { allow } = constraint;
    const isLimited =
      target.kind === "module" || allow?.some(({ kind, negated }) => !negated && kind === SELECTOR_OF[target.kind]);
    return allow && isLimited && !decidingSelector(allow, matches) ? { constraint } : undefined;
  }

  /** Whether one selector matches what an import lands on, leaving its "!" aside. */
  matches(selector: Selector, importer: ModuleReference, target: ImportTarget): boolean {
    if (target.kind === "module") return this.matcher.matches(selector, target.reference, importer);
    if (target.kind === "unowned" || selector.kind !== SELECTOR_OF[target.kind]) return false;
    const subpath = target.kind === "package" ? (target.subpath?.slice(1) ?? "") : "";
    return coversSpecifier(selector, target.name + subpath);
  }
}

const SELECTOR_OF = { package: "npm", builtin: "node" } as const;

/** Modules that exist in memory only all have the same, empty, folder. */
function isSameModule(a: ModuleReference, b: ModuleReference): boolean {
  return a === b || (a.root === b.root && a.root !== "");
}

/** Where a constraint is, what it says and why, to follow "is forbidden by". */
export function describeBreach({ constraint: { index, settings }, denied }: Breach): string {
  const { from, allow = [], reason } = settings;
  const rule = denied
    ? `may not import ${denied.text}`
    : `may import ${allow.length > 0 ? `only ${allow.join(", ")}` : "no module"}`;
  return `constraints[${index}] in ${PROJECT_FILE} (${[from].flat().join(", ")} ${rule})${reason ? `: ${reason}` : ""}`;
}
