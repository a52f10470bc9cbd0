import { parseSelector, PROJECT_FILE } from "../descriptor/index.js";
import type { ArchitectureSettings, ConstraintSettings, ModuleReference, Selector } from "../descriptor/index.js";
import type { BuiltinTarget, ImportTarget, PackageTarget } from "./import-target.js";
import { coversSpecifier, decidingSelector, SelectorMatcher } from "./selectors.js";

/** Constraints share selectors, and each is tried on a module only once. */
interface NumberedSelector extends Selector {
  readonly number: number;
}

export interface Constraint {
  /** Its place in the project file's list. */
  readonly index: number;
  readonly settings: ConstraintSettings;
  readonly from: readonly NumberedSelector[];
  readonly allow: readonly NumberedSelector[] | undefined;
  readonly deny: readonly NumberedSelector[];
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
  readonly #selectors = new Map<string, NumberedSelector>();
  readonly #matches = new WeakMap<ModuleReference, (boolean | undefined)[]>();
  readonly #byImporter = new WeakMap<ModuleReference, readonly Constraint[]>();
  readonly #breaches = new WeakMap<ModuleReference, Map<ModuleReference | string, readonly Breach[]>>();

  private constructor({ tags, constraints = [], cycles }: ArchitectureSettings) {
    this.matcher = new SelectorMatcher(tags);
    this.allowsStaticLoops = cycles?.except?.includes("static") ?? false;
    const parse = (text: string): NumberedSelector => {
      const { size: number } = this.#selectors;
      if (!this.#selectors.has(text)) this.#selectors.set(text, { ...parseSelector(text), number });
      return this.#selectors.get(text)!;
    };
    this.all = constraints.map((settings, index) => ({
      index,
      settings,
      from: [settings.from].flat().map(parse),
      allow: settings.allow?.map(parse),
      deny: settings.deny?.map(parse) ?? [],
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
      const matches = this.#testOf(importer, importer);
      this.#byImporter.set(importer, (applying = this.all.filter(({ from }) => decidingSelector(from, matches))));
    }
    return applying;
  }

  /** The first constraint that the import breaks. */
  breachOf(importer: ModuleReference, target: ImportTarget, isTest = false): Breach | undefined {
    if (this.all.length === 0) return undefined;
    for (const breach of this.breachesOf(importer, target)) {
      const { except } = breach.constraint.settings;
      if (!(isTest && except?.includes("tests")) && !(target.typesOnly && except?.includes("types"))) return breach;
    }
    return undefined;
  }

  /** All that `importer` breaks by importing `target`, leaving each constraint's `except` aside. */
  breachesOf(importer: ModuleReference, target: ImportTarget): readonly Breach[] {
    if (this.all.length === 0 || target.kind === "unowned") return NONE;
    if (target.kind === "module" && isSameModule(target.reference, importer)) return NONE;
    // A module imports the same few things from many files.
    let known = this.#breaches.get(importer);
    if (!known) this.#breaches.set(importer, (known = new Map()));
    const key = target.kind === "module" ? target.reference : `${target.kind} ${specifierOf(target)}`;
    let breaches = known.get(key);
    if (!breaches) known.set(key, (breaches = this.#findBreaches(importer, target)));
    return breaches;
  }

  #findBreaches(importer: ModuleReference, target: Exclude<ImportTarget, { kind: "unowned" }>): readonly Breach[] {
    const matches =
      target.kind === "module"
        ? this.#testOf(target.reference, importer)
        : (selector: Selector): boolean =>
            selector.kind === SELECTOR_OF[target.kind] && coversSpecifier(selector, specifierOf(target));
    const found: Breach[] = [];
    for (const constraint of this.on(importer)) {
      const denied = decidingSelector(constraint.deny, matches);
      if (denied) found.push({ constraint, denied });
      else if (limits(constraint, target.kind) && !decidingSelector(constraint.allow!, matches))
        found.push({ constraint });
    }
    return found.length > 0 ? found : NONE;
  }

  #testOf(module: ModuleReference, importer: ModuleReference): (selector: NumberedSelector) => boolean {
    const known = this.#matches.get(module) ?? new Array<boolean | undefined>(this.#selectors.size);
    this.#matches.set(module, known);
    return (selector) =>
      selector.kind === "same"
        ? this.matcher.matches(selector, module, importer)
        : (known[selector.number] ??= this.matcher.matches(selector, module));
  }
}

const NONE: readonly Breach[] = [];
const SELECTOR_OF = { package: "npm", builtin: "node" } as const;

/** `allow` limits modules. It limits packages, or builtins, only if it names one. */
function limits({ allow }: Constraint, target: "module" | "package" | "builtin"): boolean {
  return (
    !!allow && (target === "module" || allow.some(({ kind, negated }) => !negated && kind === SELECTOR_OF[target]))
  );
}

function specifierOf(target: PackageTarget | BuiltinTarget): string {
  return target.name + (target.kind === "package" ? (target.subpath?.slice(1) ?? "") : "");
}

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
