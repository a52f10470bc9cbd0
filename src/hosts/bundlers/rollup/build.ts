import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { compareDiagnostics } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { writeAtomically } from "../../../project/files/index.js";
import { preloadAddons } from "../../../project/syntax/index.js";
import type { BundledProject, FollowedProject } from "../build/bundled-project.js";
import { withoutStack } from "../build/failures.js";
import type { BundleGate } from "../build/gate.js";
import { BundledApplication } from "../generate/application.js";
import { importFor, markIdentity, MAY_NEED_MARK } from "../generate/marks.js";
import { literal, SCRIPT_URL } from "../generate/target.js";
import type { Generated, Target } from "../generate/target.js";
import { readVirtualSpecifier, virtualSpecifier } from "../runtime/virtual-specifier.js";
import { fileOf, judgeGraph, refusal, resolveImport } from "./imports.js";
import type { InputOptions, PluginContext, ResolveOptions, Transformed } from "./plugin-api.js";

export const APPLICATION = virtualSpecifier({ kind: "application" });

export const OWN_URL = /import\.meta\.url/;

/** What differs between Rollup and each environment of a Vite build. */
export interface BuildHost {
  readonly followed: FollowedProject;
  conditionsOf(context: PluginContext, options: InputOptions): readonly string[];
  /** The files, or else the folder, whose modules are the roots. */
  entriesOf(context: PluginContext, options: InputOptions): Promise<string[]>;
  /** The refusals among what a file takes in past the graph. */
  judgeAssets?(context: PluginContext, gate: BundleGate, id: string, mayHaveUrls: boolean): Diagnostic[];
}

interface Build {
  readonly bundled: BundledProject;
  readonly conditions: readonly string[];
  readonly entries: readonly string[];
  /** Absent for a library that leaves "mortise" external. */
  readonly application?: BundledApplication;
}

export function specifierOf(file: string | Generated): string {
  return typeof file === "string" ? file : virtualSpecifier(file);
}

/** A file's code with its identity marked and, for an entry whose modules have activators, the application started. */
export function transformed(bundled: BundledProject, id: string, code: string, starts: boolean): Transformed {
  const file = id.startsWith("\0") ? undefined : fileOf(id);
  if (file === undefined || !(starts || bundled.isSource(file)) || /[?&](raw|url)\b/.test(id)) return null;
  const marked = markIdentity(file, code, bundled.labelOf(file));
  // No position has moved, so the map so far stays.
  return marked || starts ? { code: (marked ?? code) + (starts ? importFor(code, APPLICATION) : ""), map: null } : null;
}

/** The hooks of a whole build, as opposed to a dev server. */
export function buildHooks(host: BuildHost): { hooks: object; narrowFilters(): void } {
  let started: Promise<Build> | undefined;
  let hasChanged = false;
  /** The resources that were emitted, by their references. */
  const assets = new Map<string, Uint8Array>();
  /** The ids of the files that may have a `new URL()`. Rollup's watch transforms only those that have changed. */
  const withUrls = new Set<string>();

  async function start(context: PluginContext, options: InputOptions): Promise<Build> {
    await preloadAddons();
    hasChanged = host.followed.refresh() || !context.meta.watchMode;
    const bundled = host.followed.current;
    const conditions = bundled.options.conditions ?? host.conditionsOf(context, options);
    if (context.meta.watchMode) for (const file of bundled.definingFiles()) context.addWatchFile(file);
    return { bundled, conditions, entries: [] };
  }

  function targetOf(context: PluginContext, { conditions }: Build): Target {
    const urlOf = (file: string): string => {
      const source = readFileSync(file);
      const reference = context.emitFile({ type: "asset", name: basename(file), source });
      assets.set(reference, source);
      context.addWatchFile(file);
      return `new URL(import.meta.ROLLUP_FILE_URL_${reference}, ${SCRIPT_URL.base})`;
    };
    return { conditions, specifierOf, urlOf };
  }

  const hooks = {
    async buildStart(this: PluginContext, options: InputOptions): Promise<void> {
      assets.clear();
      try {
        // Entries may be named by module, so resolving has to work before they are known.
        const build = await (started = start(this, options));
        const entries = await host.entriesOf(this, options);
        const own = await this.resolve("mortise", entries[0], { skipSelf: false });
        const application = own?.external
          ? undefined
          : new BundledApplication(build.bundled, build.conditions, { entries });
        started = Promise.resolve({ ...build, entries, application });
      } catch (error) {
        throw withoutStack(error);
      }
    },

    resolveId: {
      order: "pre" as const,
      filter: { id: /^[^./\0]/ },
      async handler(this: PluginContext, source: string, importer: string | undefined, options: ResolveOptions) {
        if (source === "mortise") return `\0${APPLICATION}`;
        if (readVirtualSpecifier(source)) return `\0${source}`;
        if (!started || !importer || !fileOf(importer)) return null;
        const { bundled, conditions } = await started;
        const gate = bundled.gate(conditions);
        if (!gate.namesModule(source)) return null;
        const { resolved, imported } = await resolveImport(this, gate, { source, importer, options });
        // An import that leads nowhere won't be in the graph.
        const found = resolved || options.custom?.mortise ? undefined : gate.judge(imported);
        if (found) throw refusal([found]);
        return resolved;
      },
    },

    load: {
      // Rollup 5 calls no hook that has a filter for a generated file.
      filter: undefined as { id: RegExp } | undefined,
      async handler(this: PluginContext, id: string) {
        const generated = readVirtualSpecifier<Generated>(id);
        if (!generated) return null;
        const build = await started!;
        try {
          return { code: build.application!.sourceOf(generated, targetOf(this, build)), map: { mappings: "" } };
        } catch (error) {
          throw withoutStack(error);
        }
      },
    },

    transform: {
      order: "post" as const,
      filter: undefined as { code: RegExp } | undefined,
      async handler(code: string, id: string) {
        const { bundled, entries, application } = await started!;
        if (host.judgeAssets && OWN_URL.test(code)) withUrls.add(id);
        if (!application) return null;
        return transformed(bundled, id, code, application.hasActivators && entries.includes(fileOf(id) ?? ""));
      },
    },

    /** Rollup's cache knows nothing of descriptors. */
    shouldTransformCachedModule: () => hasChanged || null,

    async buildEnd(this: PluginContext, error?: Error): Promise<void> {
      if (error) return;
      const { bundled, conditions } = await started!;
      const gate = bundled.gate(conditions);
      const found = await judgeGraph(
        this,
        bundled.project,
        gate,
        (id) => host.judgeAssets?.(this, gate, id, withUrls.has(id)) ?? [],
      );
      if (found.length > 0) throw refusal(found.sort(compareDiagnostics));
    },

    resolveFileUrl: {
      order: "pre" as const,
      /** Vite would give an address without an origin, which on a server leads nowhere. Rolldown has none for a script. */
      handler({ referenceId, relativePath, format }: { referenceId: string; relativePath: string; format: string }) {
        if (!assets.has(referenceId)) return null;
        const path = literal(relativePath.split("/").map(encodeURIComponent).join("/"));
        if (format === "es") return `new URL(${path}, import.meta.url)`;
        // Rolldown panics on a `require` here.
        const onDisk = `new URL(${path}, process.getBuiltinModule("node:url").pathToFileURL(__filename))`;
        if (format === "cjs") return onDisk;
        return format === "iife" || format === "umd" ? `(typeof __filename === "string" ? ${onDisk} : ${path})` : null;
      },
    },

    /** Vite drops the assets of a server's build, which it expects the client's to have. */
    writeBundle(
      this: PluginContext,
      { dir }: { readonly dir?: string },
      bundle: Readonly<Record<string, unknown>>,
    ): void {
      for (const [reference, source] of assets) {
        const name = this.getFileName(reference);
        if (dir !== undefined && !bundle[name]) writeAtomically(resolve(dir, name), source);
      }
    },
  };

  /** Keeps a native bundler from calling into JavaScript in vain. Only for a build whose project won't change. */
  function narrowFilters(): void {
    const bundled = host.followed.current;
    const gate = bundled.gate([]);
    const patterns = [...gate.names.keys()].map(
      (name) => name.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&") + (gate.isFoundUnaided(name) ? "/" : "(?:[/?]|$)"),
    );
    hooks.load.filter = { id: /^\0mortise:/ };
    hooks.resolveId.filter.id = new RegExp(`^(?:${["mortise(?::|$)", "#", ...patterns].join("|")})`);
    if (!bundled.whole.modules.some(({ descriptor }) => descriptor.activator))
      hooks.transform.filter = { code: new RegExp(`${MAY_NEED_MARK.source}|${OWN_URL.source}`) };
  }

  return { hooks, narrowFilters };
}
