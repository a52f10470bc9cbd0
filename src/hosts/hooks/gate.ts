import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isDeclarationFile, splitSpecifier } from "../../core/descriptor/index.js";
import type { ModuleReference } from "../../core/descriptor/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import type { Project } from "../../project/discovery/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";
import { ImportLocator, isPathSpecifier, judgeImport } from "../../project/imports/index.js";
import type { KnownModules, Landing } from "../../project/imports/index.js";
import { resolveProject } from "../../project/layers/index.js";
import type { ProjectGraph } from "../../project/layers/index.js";
import { positionOf } from "./importer-text.js";
import { describeImporter } from "./importers.js";
import type { RunningImporter } from "./importers.js";
import { activeConditions } from "./node/options.js";
import type { Policy } from "./policy.js";
import { certainFormatOf } from "./sources.js";

export type RequestKind = "import" | "require";

export interface Resolved {
  readonly url: string;
  readonly format?: string | null;
}

/** What the gate makes of an import that it lets pass. */
export interface Route {
  /** Absent where only Node can find the file: for packages, builtins and URLs, and for what wasn't found. */
  readonly target?: Resolved & { readonly file: string };
  /** What was expected, where the file that Node finds is still to be judged. */
  readonly expected?: Landing;
}

/** The modules whose files a gate speaks for. */
export interface ModuleView extends KnownModules {
  moduleAt(reference: ModuleReference): ResolvedModule | undefined;
}

interface GateParts {
  readonly project: Project;
  readonly view: ModuleView;
  readonly policy: Policy;
  readonly builtinCap?: readonly string[];
  /** The project as `check` sees it, where the program may run only a part. */
  readonly wholeView?: () => ModuleView;
}

const LEFT_TO_NODE: Route = {};

/** Finds where an import leads and has it judged, with the locator and the rule that `check` uses. */
export class Gate {
  readonly project: Project;
  readonly view: ModuleView;
  readonly #parts: GateParts;
  readonly #locator: ImportLocator;
  readonly #importers = new Map<string, RunningImporter>();
  /** The faultless routes, by the importer's context and then by kind and specifier. */
  readonly #routes = new Map<string, Map<string, Route>>();
  readonly #routesByFile = new Map<string, Required<Pick<Route, "target">>>();

  constructor(parts: GateParts) {
    this.project = parts.project;
    this.view = parts.view;
    this.#parts = parts;
    const conditions = activeConditions().filter((name) => name !== "import");
    this.#locator = new ImportLocator(parts.project, parts.view, { conditions });
  }

  static ofProject(graph: ProjectGraph, policy: Policy): Gate {
    const { project, discovery } = graph;
    let whole: ProjectGraph | undefined;
    const wholeView = (): ModuleView =>
      (whole ??= resolveProject(project, { discovery, plugins: false, conditions: graph.conditions }));
    return new Gate({ project, view: graph, policy, wholeView });
  }

  /** Throws if the import from the path `file` is refused. */
  route(specifier: string, file: string, kind: RequestKind): Route {
    const importer = this.#importerAt(file);
    if (importer.standing === "package" && !this.#concernsProject(importer, specifier)) return LEFT_TO_NODE;

    let routes = this.#routes.get(importer.context);
    if (!routes) this.#routes.set(importer.context, (routes = new Map()));
    const key = `${kind} ${specifier}`;
    const known = routes.get(key);
    if (known) return known;

    const landing = this.#locate(importer, specifier, kind);
    if (landing.kind === "unresolved") return { expected: landing };
    const isFaultless = this.#judge(importer, specifier, landing);
    const route = this.#routeTo(landing, importer, specifier, kind);
    if (isFaultless && (route.target ?? !isPathSpecifier(specifier))) routes.set(key, route);
    return route;
  }

  /**
   * Judges an import that was resolved elsewhere, by the file that it led to. Gives that path in the case that it has on
   * disk, which is how its module knows it.
   */
  admit(specifier: string, file: string, target: string, kind: RequestKind = "import"): string {
    const importer = this.#importerAt(file);
    if (importer.standing === "package") return target;
    const landing = this.#locator.landingOn(importer, specifier, kind, target);
    this.#judge(importer, specifier, landing);
    return landing.file === target ? target : this.project.tree.nearestSpelling(target);
  }

  /** For an import that nobody could resolve. Throws if the project's rules make that an error of their own. */
  reportMissing(specifier: string, file: string, missing: Landing): void {
    this.#judge(this.#importerAt(file), specifier, missing);
  }

  #importerAt(file: string): RunningImporter {
    let importer = this.#importers.get(file);
    if (!importer) {
      importer = describeImporter(this.project, file, (reference, isTest) => {
        // What only tests require, or only files in no module import, need not be among the running modules.
        const running = this.view.moduleAt(reference);
        return (running && !isTest ? undefined : this.#parts.wholeView?.().moduleAt(reference)) ?? running;
      });
      this.#importers.set(file, (importer = { ...importer, builtinCap: this.#parts.builtinCap }));
    }
    return importer;
  }

  /** Whether a package's import may be of the project's code, which Node alone may not find. */
  #concernsProject({ file }: RunningImporter, specifier: string): boolean {
    // Pools and autoloaders are handed the paths of the program's files.
    if (isPathSpecifier(specifier)) return !specifier.startsWith(".") && !specifier.includes("node_modules");
    const { name } = splitSpecifier(specifier);
    const { manifests, modules, tree } = this.project;
    const isModule = this.view.referenceNamed(name) !== undefined;
    if (!isModule && tree.isAsOnDisk) return false;
    const installed = manifests.installed(dirname(file), name);
    if (installed === undefined) return isModule;
    // Node can't follow the links that an image keeps as data.
    return tree.hasUnseenLinkTo(installed) || (isModule && modules.hasDescriptor(installed));
  }

  #locate(importer: RunningImporter, specifier: string, kind: RequestKind): Landing {
    const landing = this.#locator.locate(importer, specifier, kind);
    if (landing.file !== undefined || landing.kind === "exempt" || !isPathSpecifier(specifier)) return landing;
    // The program may have written the file since its folder was listed.
    const path = specifier.startsWith("file:") ? fileURLToPath(specifier) : resolve(dirname(importer.file), specifier);
    const { tree } = this.project;
    return tree.refresh(dirname(path)) || tree.refresh(path)
      ? this.#locator.locate(importer, specifier, kind)
      : landing;
  }

  /** Whether there was nothing to say. Throws if it is an error. */
  #judge(importer: RunningImporter, specifier: string, landing: Landing): boolean {
    const { policy, wholeView } = this.#parts;
    if (importer.standing !== "policed") return true;
    const found = this.#faultOf(importer, specifier, landing);
    if (!found || !policy.minds(found.code)) return true;

    // A hint may depend on modules that aren't running.
    const module = importer.module && wholeView?.().moduleAt(importer.module.reference);
    const asChecked = module && judgeImport(this.project, { ...importer, module }, specifier, landing);
    policy.uphold({ ...(asChecked ?? found), ...positionOf(specifier, importer.file) });
    return false;
  }

  #faultOf(importer: RunningImporter, specifier: string, landing: Landing): Diagnostic | undefined {
    const isTestFile = landing.kind === "module" && landing.testImports && landing.file;
    // A test that is loaded is being run, and is no helper.
    if (isTestFile && /\.(test|spec)\.\w+$/.test(landing.file)) return undefined;
    // What a helper imports need not be among the running modules.
    const whole = isTestFile ? this.#parts.wholeView?.() : undefined;
    const module = whole && importer.module && whole.moduleAt(importer.module.reference);
    if (!module) return judgeImport(this.project, importer, specifier, landing);
    const asChecked = { ...importer, module };
    const inWhole = new ImportLocator(this.project, whole).landingOn(asChecked, ".", "import", landing.file!);
    return judgeImport(this.project, asChecked, specifier, inWhole);
  }

  #routeTo(landing: Landing, importer: RunningImporter, specifier: string, kind: RequestKind): Route {
    const { file } = landing;
    if (file === undefined || isDeclarationFile(file))
      return landing.kind === "builtin" || landing.kind === "exempt" ? LEFT_TO_NODE : { expected: landing };
    let route = this.#routesByFile.get(file);
    if (!route) {
      route = { target: { file, url: pathToFileURL(file).href, format: certainFormatOf(this.project, file) } };
      this.#routesByFile.set(file, route);
    }

    // A query or fragment makes another instance of an ES module, unless it is really part of the file's name.
    const cut = kind === "import" ? specifier.search(/(?!^)[?#]/) : -1;
    if (cut < 0 || this.#locator.locate(importer, specifier.slice(0, cut), kind).file !== file) return route;
    return { target: { ...route.target, url: new URL(specifier.slice(cut), route.target.url).href } };
  }
}
