import { existsSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, join } from "node:path";
import { DESCRIPTOR_FILE, PROJECT_FILE } from "../../../core/descriptor/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { FollowedProject } from "../build/bundled-project.js";
import { rootsOf } from "../build/selection.js";
import { writtenImportsOf } from "../build/written-imports.js";
import { BundledApplication, supportingSource } from "../generate/application.js";
import { fileUrlOf } from "../generate/target.js";
import type { Generated, Target } from "../generate/target.js";
import { APPLICATION, OWN_URL, specifierOf, transformed } from "../rollup/build.js";
import { fileOf, refusal, resolveImport } from "../rollup/imports.js";
import type { ResolvedId, ResolveOptions, Transformed } from "../rollup/plugin-api.js";
import { readVirtualSpecifier } from "../runtime/virtual-specifier.js";
import { judgeAssets } from "./assets.js";
import { configuredInput, entriesOf } from "./entries.js";
import { conditionsOf } from "./vite-api.js";
import type { DevEnvironment, DevServer, Environment, ViteContext } from "./vite-api.js";

const DEFINING_NAMES = [DESCRIPTOR_FILE, PROJECT_FILE, "package.json"];

/** Serves a project file by file, and follows its descriptors. */
export class DevServerAdapter {
  readonly #followed: FollowedProject;
  /** The files that a server has loaded by name, which are its entries. */
  readonly #loaded = new Map<Environment, Set<string>>();
  readonly #entries = new Map<Environment, Promise<string[]>>();
  #server: DevServer | undefined;
  #isPending = false;

  constructor(followed: FollowedProject) {
    this.#followed = followed;
  }

  attach(server: DevServer): void {
    this.#server = server;
    this.#watch();
    server.watcher.on("all", (event, file) => {
      if (event !== "change" || DEFINING_NAMES.includes(basename(file))) this.#refreshSoon();
    });
    // A new module may lie where Vite doesn't watch.
    server.middlewares.use(({ headers }, _, next) => {
      if (headers.accept?.includes("text/html")) this.#refresh();
      next();
    });
  }

  targetOf({ environment }: ViteContext): Target {
    const served = (file: string, imported: (specifier: string) => string): string =>
      `new URL(${imported(`${file}?url`)}, self.location.href)`;
    return {
      conditions: this.#followed.current.options.conditions ?? conditionsOf(environment),
      specifierOf,
      urlOf: environment.config.consumer === "client" ? served : fileUrlOf,
    };
  }

  async resolveId(
    context: ViteContext,
    source: string,
    importer: string | undefined,
    options: ResolveOptions,
  ): Promise<ResolvedId | string | null> {
    if (source === "mortise") return `\0${APPLICATION}`;
    if (readVirtualSpecifier(source)) return `\0${source.replace("\0", "")}`;
    if (!importer || !fileOf(importer) || importer.startsWith("\0")) return null;

    // An alias is resolved in a call of its own, but judged as the import that was written.
    const inner = { ...options, custom: { ...options.custom, mortise: true } };
    const attempt = async (): Promise<{ resolved: ResolvedId | null; found?: Diagnostic }> => {
      const gate = this.#followed.current.gate(this.targetOf(context).conditions);
      const { resolved, imported } = await resolveImport(context, gate, { source, importer, options: inner });
      const isImport = !options.scan && !options.custom?.mortise && this.#canImport(imported.importer);
      return { resolved, found: isImport ? gate.judge(imported) : undefined };
    };
    let outcome = await attempt();
    // The watcher may not have told of a change yet.
    if (outcome.found || (!outcome.resolved && !options.scan && !options.custom?.mortise)) {
      this.#refresh();
      outcome = await attempt();
    }
    if (outcome.found) throw refusal([outcome.found]);
    return outcome.resolved;
  }

  /** On a server, Vite leaves builtins to Node without asking any plugin. */
  rejectBuiltins(context: ViteContext, id: string): void {
    const bundled = this.#followed.current;
    const importer = id.startsWith("\0") ? undefined : fileOf(id);
    if (importer === undefined || !bundled.isSource(importer) || /[?&](raw|url)\b/.test(id)) return;
    const gate = bundled.gate(this.targetOf(context).conditions);
    const found = writtenImportsOf(bundled.project, importer).flatMap(({ specifier, kind }) =>
      isBuiltin(specifier) ? (gate.judge({ importer, specifier, kind }) ?? []) : [],
    );
    if (found.length > 0) throw refusal(found);
  }

  async load(context: ViteContext, generated: Generated): Promise<string> {
    const target = this.targetOf(context);
    if (generated.kind !== "application") return supportingSource(generated, target);
    return (await this.#applicationOf(context)).sourceOf(generated, target);
  }

  async transform(context: ViteContext, code: string, id: string): Promise<Transformed> {
    const file = fileOf(id);
    if (file === undefined || !this.#followed.current.isSource(file)) return null;
    const gate = this.#followed.current.gate(this.targetOf(context).conditions);
    const found = judgeAssets(context, gate, id, OWN_URL.test(code));
    if (found.length > 0) throw refusal(found);
    const { environment } = context;
    if (environment.config.consumer === "server" && isLoadedByName(environment, id)) this.#addEntry(environment, file);
    const isEntry = (await this.#entriesOf(context)).includes(file);
    // Making the application also reports the faults of the graph, whether or not the page asks for a service.
    return transformed(this.#followed.current, id, code, isEntry && (await this.#applicationOf(context)).hasActivators);
  }

  /** A page's scripts are entries. And a tool that loads a file by itself names a folder, or its package.json, to start from. */
  #canImport(importer: string): boolean {
    const isPlace = basename(importer) === "package.json" || this.#followed.current.project.tree.isFolder(importer);
    return !isPlace && !importer.endsWith(".html");
  }

  async #applicationOf(context: ViteContext): Promise<BundledApplication> {
    const entries = await this.#entriesOf(context);
    return new BundledApplication(this.#followed.current, this.targetOf(context).conditions, {
      entries: entries.length > 0 ? entries : [context.environment.config.root],
      copies: "replaced",
      place: context.environment.name,
    });
  }

  async #entriesOf(context: ViteContext): Promise<string[]> {
    const { environment } = context;
    let configured = this.#entries.get(environment);
    if (!configured) {
      configured = entriesOf(context, this.#followed.current, configuredInput(environment.config));
      this.#entries.set(environment, configured);
    }
    return [...(await configured), ...(this.#loaded.get(environment) ?? [])];
  }

  #addEntry(environment: Environment, file: string): void {
    const loaded = this.#loaded.get(environment) ?? new Set();
    const roots = (): string => rootsOf(this.#followed.current, [...loaded]).join();
    const before = loaded.size > 0 ? roots() : undefined;
    this.#loaded.set(environment, loaded.add(file));
    // The application that was made for the earlier entries lacks this one's module.
    if (before !== undefined && before !== roots()) (environment as DevEnvironment).moduleGraph.invalidateAll();
  }

  #watch(): void {
    try {
      const bundled = this.#followed.current;
      const folders = bundled.whole.modules.flatMap(({ reference, descriptor: { resources } }) =>
        resources ? join(reference.root, resources) : [],
      );
      this.#server?.watcher.add([...bundled.definingFiles(), ...folders].filter((path) => existsSync(path)));
    } catch {
      // The first request reports why the project can't be read.
    }
  }

  /** A checkout changes many files at once. */
  #refreshSoon(): void {
    if (this.#isPending) return;
    this.#isPending = true;
    setTimeout(() => {
      this.#isPending = false;
      this.#refresh();
    }, 20).unref();
  }

  #refresh(): void {
    if (!this.#followed.refresh()) return;
    this.#entries.clear();
    this.#watch();
    for (const environment of Object.values(this.#server?.environments ?? {})) {
      environment.moduleGraph.invalidateAll();
      environment.hot.send({ type: "full-reload" });
    }
  }
}

/** Whether the server's code asked for the file, and no other file did. */
function isLoadedByName(environment: Environment, id: string): boolean {
  return (environment as DevEnvironment).moduleGraph.getModuleById(id)?.importers.size === 0;
}
