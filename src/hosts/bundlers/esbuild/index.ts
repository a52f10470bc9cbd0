import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, extname, isAbsolute, resolve } from "node:path";
import type { BuildOptions, OnLoadResult, OnResolveArgs, OnResolveResult, PartialMessage, PluginBuild } from "esbuild";
import { CODE_EXTENSIONS, extensionPattern, withoutCodeExtension } from "../../../core/descriptor/index.js";
import { preloadAddons } from "../../../project/syntax/index.js";
import { FollowedProject } from "../build/bundled-project.js";
import type { BundledProject } from "../build/bundled-project.js";
import { splitQuery } from "../build/gate.js";
import type { BundleGate } from "../build/gate.js";
import { checkOptions } from "../build/options.js";
import { BundledApplication } from "../generate/application.js";
import { identityMapOf, importFor, markIdentity, MAY_NEED_MARK } from "../generate/marks.js";
import { literal, SCRIPT_URL } from "../generate/target.js";
import type { Generated, Target } from "../generate/target.js";
import type { EsbuildAdapter } from "../public-types.js";
import { readVirtualSpecifier, virtualSpecifier } from "../runtime/virtual-specifier.js";
import { bareSpecifiersBut } from "./filters.js";
import { judgeMetafile, kindOf, messageOf, reported } from "./findings.js";

const NAMESPACE = "mortise";
const APPLICATION = virtualSpecifier({ kind: "application" });

type Virtual =
  | Generated
  /** "mortise" as one file imports it. */
  | { readonly kind: "caller"; readonly label: string }
  | { readonly kind: "resource"; readonly label: string };

const specifierOf = (virtual: Virtual): string => virtualSpecifier(virtual);

const mortise: EsbuildAdapter = (given) => {
  const options = checkOptions(given);
  const plugin = {
    name: "mortise",
    setup(build: unknown): void {
      const { absWorkingDir = process.cwd() } = (build as PluginBuild).initialOptions;
      new EsbuildBuild(build as PluginBuild, new FollowedProject(options, absWorkingDir), absWorkingDir, plugin);
    },
  };
  return plugin;
};

export default mortise;

class EsbuildBuild {
  readonly #build: PluginBuild;
  readonly #settings: BuildOptions;
  readonly #followed: FollowedProject;
  readonly #folder: string;
  /** Absent if this run has failed at its start. */
  #run:
    | {
        bundled: BundledProject;
        gate: BundleGate;
        target: Target;
        application: BundledApplication;
        entries: Set<string>;
      }
    | undefined;
  #watched: string[] = [];
  #isWatching = false;
  readonly #answers = new Map<string, Promise<OnResolveResult | undefined>>();

  constructor(build: PluginBuild, followed: FollowedProject, folder: string, plugin: object) {
    const settings = build.initialOptions;
    this.#build = build;
    this.#settings = settings;
    this.#followed = followed;
    this.#folder = folder;
    // Only the metafile tells where every import led, whichever plugin resolved it.
    const wantsMetafile = settings.metafile;
    settings.metafile = true;

    build.onStart(() => preloadAddons().then(() => this.#start()));
    build.onResolve({ filter: bareSpecifiersBut(this.#foundUnaided()) }, async (args) => {
      const result = await this.#resolve(args);
      const watchFiles = args.pluginData === NAMESPACE ? undefined : this.#takeWatched();
      return watchFiles ? { ...result, watchFiles } : result;
    });
    build.onLoad({ filter: /^/, namespace: NAMESPACE }, ({ path }) => reported(() => this.#load(path)));
    // Only one plugin loads a file, so loading it here would take it away from those that come later.
    if (this.#hasApplication && settings.plugins?.at(-1) === plugin) {
      build.onLoad({ filter: new RegExp(extensionPattern(CODE_EXTENSIONS)), namespace: "file" }, ({ path }) =>
        this.#mark(path),
      );
    }
    build.onEnd((result) => {
      const errors =
        result.metafile && this.#run
          ? judgeMetafile(result.metafile, this.#run.gate, folder, settings.write !== false)
          : [];
      if (!wantsMetafile) result.metafile = undefined;
      // After a single build esbuild doesn't print these, and many scripts only exit when it fails.
      if (settings.logLevel !== "silent") for (const { text } of errors) console.error("%s\n", text);
      return { errors };
    });
  }

  /** Each import that passes the filter is a message to this process and back, which costs more than resolving it. */
  #foundUnaided(): string[] {
    if (this.#settings.packages === "external") return [];
    try {
      const gate = this.#followed.current.gate([]);
      return [...gate.names.keys()].filter((name) => name !== "mortise" && gate.isFoundUnaided(name));
    } catch {
      // The start of the build reports why the project can't be read.
      return [];
    }
  }

  /** A library leaves "mortise" to whatever runs it. */
  get #hasApplication(): boolean {
    return !!this.#settings.bundle && !this.#settings.external?.includes("mortise");
  }

  #start(): { errors?: PartialMessage[] } {
    this.#run = undefined;
    this.#isWatching = false;
    this.#answers.clear();
    return reported(() => {
      this.#followed.refresh();
      const bundled = this.#followed.current;
      this.#watched = bundled.definingFiles();
      const { platform = "browser", conditions: more = ["module"] } = this.#settings;
      const conditions = bundled.options.conditions ?? [
        "import",
        ...(platform === "neutral" ? [] : [platform]),
        ...more,
      ];
      const target: Target = {
        conditions,
        specifierOf: (file) => (typeof file === "string" ? file : specifierOf(file)),
        urlOf: (file, imported) =>
          this.#urlOf(imported(specifierOf({ kind: "resource", label: bundled.labelOf(file) }))),
      };
      const application = new BundledApplication(bundled, conditions, { entries: this.#entries });
      const { tree } = bundled.project;
      const entries = new Set(this.#entries.map((path) => withoutCodeExtension(tree.realPath(path) ?? path)));
      this.#run = { bundled, gate: bundled.gate(conditions), target, application, entries };
      return {};
    });
  }

  /** esbuild takes files to watch only with the result for some import or file, so the first one carries them. */
  #takeWatched(): string[] | undefined {
    if (this.#isWatching) return undefined;
    this.#isWatching = true;
    return this.#watched;
  }

  get #entries(): string[] {
    const { entryPoints = [], stdin } = this.#settings;
    const paths = Object.values(entryPoints).map((entry: string | { in: string }) =>
      typeof entry === "string" ? entry : entry.in,
    );
    return [...paths, ...(stdin ? [stdin.resolveDir ?? ""] : [])].map((path) => resolve(this.#folder, path));
  }

  /** esbuild gives an asset's path from the output file, and has no way of its own to say where that is. */
  #urlOf(path: string): string {
    const { platform, format = platform === "node" ? "cjs" : platform === "neutral" ? "esm" : "iife" } = this.#settings;
    if (format === "esm") return `new URL(${path}, import.meta.url)`;
    if (platform === "node") return `new URL(${path}, require("node:url").pathToFileURL(__filename))`;
    return `new URL(${path}, ${SCRIPT_URL.base})`;
  }

  #resolve(args: OnResolveArgs): Promise<OnResolveResult | undefined> | OnResolveResult | undefined {
    const { path, importer, namespace, pluginData } = args;
    if (pluginData === NAMESPACE) return undefined;
    if (args.kind === "entry-point") return undefined;
    if (!this.#run) return { external: true };
    if (readVirtualSpecifier(path)) return { path: path.slice("mortise:".length), namespace: NAMESPACE };
    const { bundled, gate } = this.#run;
    if (path === "mortise" && this.#hasApplication) {
      // A file that another plugin has loaded has no mark.
      const isShared = this.#settings.plugins?.length === 1 || !isAbsolute(importer);
      const specifier = isShared ? APPLICATION : specifierOf({ kind: "caller", label: bundled.labelOf(importer) });
      return this.#resolve({ ...args, path: specifier });
    }
    if (namespace !== "file" && !args.resolveDir) return undefined;
    if (isBuiltin(path)) return this.#settings.platform === "node" ? undefined : this.#resolveBuiltin(args);
    if (!gate.namesModule(path) || (gate.isFoundUnaided(path) && this.#settings.packages !== "external"))
      return undefined;
    return this.#resolveModule(args);
  }

  /** What esbuild and the other plugins make of an import. That is slow, so it is asked once for each folder. */
  #ask({ path, importer, resolveDir, kind, namespace }: OnResolveArgs): Promise<OnResolveResult | undefined> {
    const key = [path, resolveDir, kind].join("\0");
    let answer = this.#answers.get(key);
    if (!answer) {
      const asked = this.#build.resolve(path, { importer, resolveDir, kind, namespace, pluginData: NAMESPACE });
      this.#answers.set(key, (answer = asked.then((result) => (result.errors.length > 0 ? undefined : result))));
    }
    return answer;
  }

  async #resolveModule(args: OnResolveArgs): Promise<OnResolveResult | undefined> {
    const { gate } = this.#run!;
    const own = await this.#ask(args);
    // `packages: "external"` is meant for packages. Node couldn't load a module's sources, nor bind its services.
    const isListed = this.#settings.packages !== "external" || this.#settings.external?.includes(args.path);
    if (own && (!own.external || isListed)) return undefined;

    const [specifier, suffix] = splitQuery(args.path);
    const importer = isAbsolute(args.importer) ? args.importer : resolve(args.resolveDir, "<stdin>");
    const imported = { importer, specifier, kind: kindOf(args.kind) };
    const file = gate.find(imported);
    if (file) return { path: file, suffix: suffix || undefined };
    const found = own ? undefined : gate.judge(imported);
    return found && { errors: [messageOf(found)] };
  }

  async #resolveBuiltin(args: OnResolveArgs): Promise<OnResolveResult | undefined> {
    if (await this.#ask(args)) return undefined;
    const imported = { importer: args.importer, specifier: args.path };
    const found = this.#run!.gate.judge(imported) ?? this.#run!.gate.explainBuiltin(imported);
    return found && { errors: [messageOf(found)] };
  }

  #load(path: string): OnLoadResult {
    const virtual = readVirtualSpecifier<Virtual>(`mortise:${path}`)!;
    const resolveDir = this.#folder;
    const { bundled, application, target } = this.#run!;
    if (virtual.kind === "resource") {
      const file = resolve(bundled.project.root, virtual.label);
      const { outdir, outfile } = this.#settings;
      return { contents: readFileSync(file), loader: (outdir ?? outfile) ? "file" : "dataurl", watchFiles: [file] };
    }
    if (virtual.kind === "caller") {
      const contents = [
        `import { slot } from ${literal(APPLICATION)};`,
        `import { moduleIn } from ${literal(specifierOf({ kind: "runtime" }))};`,
        `export * from ${literal(APPLICATION)};`,
        `export const moduleOf = (file) => moduleIn(slot, file, ${literal(virtual.label)});`,
      ];
      return { contents: contents.join("\n"), resolveDir };
    }
    return { contents: application.sourceOf(virtual, target), resolveDir };
  }

  #mark(file: string): OnLoadResult | undefined {
    const watchFiles = this.#takeWatched();
    if (!this.#run?.bundled.isSource(file)) return { watchFiles };
    const { bundled, application, entries } = this.#run;
    const code = readFileSync(file, "utf8");
    const starts = application.hasActivators && entries.has(withoutCodeExtension(file));
    if (!starts && !MAY_NEED_MARK.test(code)) return watchFiles && { watchFiles };
    const marked =
      (markIdentity(file, code, bundled.labelOf(file)) ?? code) + (starts ? importFor(code, APPLICATION) : "");
    if (marked === code) return watchFiles && { watchFiles };
    // Without a map, esbuild would show the marked text as the source.
    const needsMap = this.#settings.sourcemap && !code.includes("sourceMappingURL=");
    const map = needsMap ? Buffer.from(identityMapOf(file, code)).toString("base64") : undefined;
    return {
      contents: map ? `${marked}\n//# sourceMappingURL=data:application/json;base64,${map}` : marked,
      loader: this.#settings.loader?.[extname(file)] ?? "default",
      resolveDir: dirname(file),
      watchFiles,
    };
  }
}
