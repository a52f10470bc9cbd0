import { resolve } from "node:path";
import { isTypeScriptFile, NODE_CONDITIONS } from "../../core/descriptor/index.js";
import type { TestImport } from "../../core/graph/index.js";
import type { Project } from "../discovery/index.js";
import { isInPackages, readSource, resolvePath, unlessFaulty } from "../files/index.js";
import type { JsonObject } from "../files/index.js";
import { importsOf, isSourceFile, scanSource } from "../scan/index.js";
import { aliasedPaths } from "./aliases.js";
import { builtinLanding, EXEMPT, kindOfImport, landingOfFile, unresolved } from "./landing.js";
import type { ImportingFile, ImportKind, Landing, Landings } from "./landing.js";
import { namesFolder } from "./node-resolution.js";
import { whatIsReachable } from "./reachable.js";
import { whatIsAt } from "./reachable-paths.js";
import { whatRuns } from "./running.js";
import { ImportSite } from "./site.js";
import type { KnownModules } from "./site.js";
import { isForeignUrl, isPathSpecifier, namePatterns, withoutLoaders } from "./specifiers.js";
import { newAnswers, reachableAnswers, runningAnswers, Viewpoints } from "./viewpoints.js";
import type { Answers } from "./viewpoints.js";

export interface LocatorOptions {
  /** The conditions that hold for `locate`, beside the import's kind. Default: Node's. */
  readonly conditions?: readonly string[];
}

interface Current {
  readonly site: ImportSite;
  running?: Answers<Landing>;
  reachable?: Answers<Landings>;
}

const ONLY_EXEMPT: Landings = [EXEMPT];

/** Finds where imports land. What runs is one question, and what could be reached is another. */
export class ImportLocator {
  readonly #project: Project;
  readonly #known: KnownModules;
  readonly #conditions: Readonly<Record<ImportKind, readonly string[]>>;
  readonly #isVirtual: (specifier: string) => boolean;
  readonly #viewpoints: Viewpoints;
  readonly #testFiles = new Map<Landing, boolean>();
  #current: Current | undefined;
  #beside: { folder: string; ofNames: Answers<Landings>; answers: Answers<Landings> } | undefined;

  constructor(project: Project, known: KnownModules, { conditions = NODE_CONDITIONS }: LocatorOptions = {}) {
    this.#project = project;
    this.#known = known;
    this.#viewpoints = new Viewpoints(project);
    this.#conditions = {
      import: ["import", ...conditions],
      require: ["require", ...conditions],
      types: ["types", "import", ...conditions],
    };
    this.#isVirtual = namePatterns(project.settings.virtual ?? []);
  }

  /**
   * What runs: the file that Node loads, or that we find where Node finds none. The landing has no `file` if Node is to
   * find it in a plain package, or if there is none that can run. For "types" it is the file that TypeScript reads.
   */
  locate(importer: ImportingFile, specifier: string, kind: ImportKind): Landing {
    if (kind === "types") return this.locateAll(importer, specifier, kind)[0];
    if (specifier.startsWith("node:")) return builtinLanding(specifier);
    if (this.#isExempt(specifier)) return EXEMPT;
    const current = this.#enter(importer);
    const { site } = current;
    const answers = (current.running ??= runningAnswers(site.viewpoint, isTypeScriptFile(importer.file)));
    const key = keyOf(site, specifier);
    const known = answers[kind].get(key);
    if (known) return known;

    const found = whatRuns(site, withoutLoaders(specifier), this.#conditions[kind]);
    // A running program may yet write a file that isn't there, so that answer is not kept.
    if (!found) {
      // Programs try for optional files, and that mustn't cost a look at the whole project.
      const isRelative = specifier.startsWith(".") && isPathSpecifier(specifier);
      return withoutFile(isRelative ? whatIsAt(site, specifier) : this.locateAll(importer, specifier, kind));
    }
    const landing = this.#completed(importer, specifier, found, kind);
    answers[kind].set(key, landing);
    return landing;
  }

  /**
   * What could be reached: every landing that any of the project's tools could take, the likeliest first. It is the same
   * whether or not the project is installed or built, as far as that can be known.
   */
  locateAll(importer: ImportingFile, specifier: string, kind: ImportKind): Landings {
    if (this.#isVirtual(specifier)) return ONLY_EXEMPT;
    const current = this.#enter(importer);
    const { site } = current;
    const ofNames = (current.reachable ??= reachableAnswers(site.viewpoint, site.outer));
    const answers = (specifier.startsWith(".") ? this.#besideIn(site.folder, ofNames) : ofNames)[kind];
    let landings = answers.get(specifier);
    if (!landings) {
      landings = isForeignUrl(specifier) ? ONLY_EXEMPT : this.#reachable(site, specifier, kind);
      answers.set(specifier, landings);
    }
    return landings;
  }

  /** The options that the file is compiled with. */
  compilerOptionsOf(importer: ImportingFile): JsonObject | undefined {
    return this.#enter(importer).site.viewpoint.tsconfig?.compilerOptions;
  }

  /** The landing to judge where another resolver has chosen the file at `path`, in whatever case it spells that. */
  landingOn(importer: ImportingFile, specifier: string, kind: ImportKind, path: string): Landing {
    const file = this.#project.tree.canonical(path);
    const landing = landingOfFile(this.#project, file);
    if (isPathSpecifier(specifier)) return this.#completed(importer, specifier, landing, kind);

    const running = this.locate(importer, specifier, kind);
    const isOfModule =
      landing.kind === "module" && landing.reference.root !== this.#project.root && !isInPackages(file);
    if (running.file === file || (running.kind === "package" && !isOfModule)) return running;
    const expected = this.locateAll(importer, specifier, kind).find((each) => each.file === file);
    return expected ?? this.#completed(importer, specifier, landing, kind);
  }

  /** The absolute paths that a relative path or an alias stands for, whether or not anything is there. */
  placesOf(importer: ImportingFile, specifier: string): string[] {
    const { site } = this.#enter(importer);
    if (isPathSpecifier(specifier)) return [resolve(site.folder, specifier)];
    const own = site.tsconfigs.flatMap((tsconfig) => aliasedPaths(tsconfig, specifier));
    const paths =
      own.length > 0 ? own : [...site.otherAliases()].flatMap((aliases) => aliasedPaths(aliases, specifier));
    return [...new Set(paths)];
  }

  /** Files come folder by folder, so the answers for relative paths are kept only until the next. */
  #besideIn(folder: string, ofNames: Answers<Landings>): Answers<Landings> {
    if (this.#beside?.folder !== folder || this.#beside.ofNames !== ofNames)
      this.#beside = { folder, ofNames, answers: newAnswers() };
    return this.#beside.answers;
  }

  #reachable(site: ImportSite, specifier: string, kind: ImportKind): Landings {
    const custom = site.tsconfigs[0]?.customConditions;
    const conditions = custom?.length ? [...this.#conditions[kind], ...custom] : this.#conditions[kind];
    const found = whatIsReachable(site, withoutLoaders(specifier), conditions);
    // Mostly there is one landing, with nothing to add. Then all its importers share the list.
    const first = this.#completed(site.importer, specifier, found[0]!, kind);
    if (found.length === 1) return first === found[0] ? (found as Landings) : [first];
    return [first, ...found.slice(1).map((landing) => this.#completed(site.importer, specifier, landing, kind))];
  }

  #isExempt(specifier: string): boolean {
    return this.#isVirtual(specifier) || isForeignUrl(specifier);
  }

  /** Imports come file by file. */
  #enter(importer: ImportingFile): Current {
    if (this.#current?.site.importer !== importer)
      this.#current = { site: new ImportSite(this.#project, this.#known, importer, this.#viewpoints) };
    return this.#current;
  }

  /** With what the access rule needs to know beside the place. */
  #completed(importer: ImportingFile, specifier: string, landing: Landing, kind: ImportKind): Landing {
    if (landing.kind === "exempt" || landing.kind === "unresolved") return landing;
    if (kind === "types") return { ...landing, typesOnly: true };
    // A bundler gives the text or address of such a file, and runs nothing of it.
    const isData = specifier.includes("?") && /[?&](raw|url)\b/.test(specifier);
    const helper = importer.isTest || isData ? undefined : this.#ownTestFile(importer, landing);
    if (helper === undefined || landing.kind !== "module") return landing;
    return { ...landing, testImports: () => this.#testImports(importer, helper) };
  }

  #ownTestFile({ module }: ImportingFile, landing: Landing): string | undefined {
    if (landing.kind !== "module" || !landing.file || landing.reference.root !== module?.reference.root)
      return undefined;
    const file = this.#project.tree.sourceOf(landing.file);
    let isTest = this.#testFiles.get(landing);
    if (isTest === undefined)
      this.#testFiles.set(landing, (isTest = this.#project.isTestFile(landing.reference, file) && isSourceFile(file)));
    return isTest ? file : undefined;
  }

  /** What a test file imports, itself and through further test files of its module. */
  #testImports(shipped: ImportingFile, helper: string): TestImport[] {
    const project = this.#project;
    const found: TestImport[] = [];
    const files = new Set([helper]);
    for (const file of files) {
      const importer = { ...shipped, file, folder: undefined, isTest: true };
      const scan = unlessFaulty(() => scanSource(file, readSource(file)));
      const options = project.tsconfigs.of(file)?.compilerOptions;
      for (const scanned of scan ? importsOf(scan, options) : []) {
        const kind = kindOfImport(scanned, options);
        if (!kind || kind === "types" || scanned.via === "assumed-jsx") continue;
        for (const target of this.locateAll(importer, scanned.specifier, kind)) {
          const next = this.#ownTestFile(importer, target);
          if (next !== undefined) files.add(next);
          else if (target.kind !== "exempt" && target.kind !== "unresolved")
            found.push({ file: project.label(file), target });
        }
      }
    }
    return found;
  }
}

/** A relative path means the same from any folder once it is absolute. The mark keeps it apart from one written so. */
function keyOf({ folder }: ImportSite, specifier: string): string {
  if (!specifier.startsWith(".")) return specifier;
  const isPlain = !namesFolder(specifier) && /^\.\.?\/[^?#%\\]*$/.test(specifier);
  return isPlain ? `${resolvePath(folder, specifier)}\0` : `${folder}\0${specifier}`;
}

/** What to judge of an import for which no file can run. */
function withoutFile(landings: readonly Landing[]): Landing {
  const landing = landings.find(({ kind }) => kind === "unresolved") ?? landings[0]!;
  if (landing.kind === "exempt") return unresolved("generate or build the file that it names");
  return landing.file === undefined ? landing : { ...landing, file: undefined };
}
