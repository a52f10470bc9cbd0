// Turbopack runs loaders but no plugins, so all is done here, in the text of each file.
import { isBuiltin } from "node:module";
import { basename, dirname } from "node:path";
import MagicString from "magic-string";
import { isStyleFile } from "../../../core/descriptor/index.js";
import { ResolutionError } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { isPathSpecifier } from "../../../project/imports/index.js";
import { sharedProject } from "../build/bundled-project.js";
import type { BundledProject } from "../build/bundled-project.js";
import { withoutStack } from "../build/failures.js";
import { splitQuery } from "../build/gate.js";
import type { BuildOptions } from "../build/options.js";
import { writtenImportsOf } from "../build/written-imports.js";
import { BundledApplication, supportingSource } from "../generate/application.js";
import { markIdentity } from "../generate/marks.js";
import { literal, relativeSpecifier } from "../generate/target.js";
import type { Generated, Target } from "../generate/target.js";
import { readVirtualSpecifier, virtualSpecifier } from "../runtime/virtual-specifier.js";
import type { LoaderContext } from "../webpack/webpack-api.js";
import { conditionsOf, longLivedFiles, needsApplication, requestFor, resourceUrlOf } from "./application.js";
import type { Side } from "./application.js";

export interface TurbopackSettings {
  readonly options: BuildOptions;
  readonly side: Side;
  readonly isDev: boolean;
  /** The files that this loader fills. Turbopack would not find one that is written while it runs. */
  readonly placeholders: Readonly<Record<Generated["kind"], string>>;
}

export default function loader(this: LoaderContext, code: string, map?: unknown): void {
  const done = this.async();
  new FileRewrite(this, code).run().then(
    (result) => done(null, result?.code ?? code, result ? result.map : map),
    (error: Error) => done(withoutStack(error)),
  );
}

/** The references whose files Turbopack puts in the build. */
const FOLLOWED = new Set(["fixed-start", "glob", "context", "url"]);

/** Looking for changes before each of many files would cost more than the files do. */
const REFRESH_MS = 100;
let refreshedAt = 0;

class FileRewrite {
  readonly #context: LoaderContext;
  readonly #code: string;
  readonly #settings: TurbopackSettings;
  #bundled!: BundledProject;
  #conditions: readonly string[] = [];

  constructor(context: LoaderContext, code: string) {
    this.#context = context;
    this.#code = code;
    this.#settings = context.getOptions() as TurbopackSettings;
  }

  async run(): Promise<{ code: string; map: unknown } | undefined> {
    const { resourcePath: file, rootContext } = this.#context;
    const { options, side, isDev, placeholders } = this.#settings;
    const followed = sharedProject(options, rootContext);
    if (isDev && performance.now() - refreshedAt > REFRESH_MS) {
      followed.refresh();
      refreshedAt = performance.now();
    }
    const bundled = (this.#bundled = followed.current);
    const kind = Object.entries(placeholders).find(([, path]) => basename(path) === basename(file))?.[0];
    if (kind === undefined && !bundled.isSource(file)) return undefined;
    this.#conditions = options.conditions ?? conditionsOf(side, isDev);
    // Turbopack keeps a loader's result, between builds too, until one of its dependencies changes.
    for (const each of bundled.definingFiles()) this.#context.addDependency(each);
    if (kind !== undefined) {
      const generated = readVirtualSpecifier<Generated>(this.#context.resourceQuery?.slice(1) ?? "");
      return { code: this.#generate(generated ?? ({ kind } as Generated)), map: undefined };
    }
    // A fault of the graph fails the build even if no file asks for a service.
    if (side === "node" && /^(layout|_app)\./.test(basename(file))) this.#application();

    const marked = markIdentity(file, this.#code, bundled.labelOf(file)) ?? this.#code;
    const text = new MagicString(marked);
    const found: Diagnostic[] = [];
    const { references } = bundled.gate(this.#conditions);
    for (const written of writtenImportsOf(bundled.project, file, this.#code)) {
      const { specifier, kind, start, end, via } = written;
      if (via && FOLLOWED.has(via)) found.push(...references.judge(file, written));
      if (via) continue;
      const { redirected, refusal, chosen = "" } = await this.#follow(specifier, kind);
      if (redirected) text.overwrite(start, end, literal(redirected));
      if (refusal) found.push(refusal);
      // Not in a dev server, where each edit of a style would then reload this file.
      if (isDev || !isStyleFile(chosen)) continue;
      const styles = references.judgeStyles(chosen);
      found.push(...styles.found);
      for (const each of styles.files) this.#context.addDependency(each);
    }
    if (found.length > 0) throw new ResolutionError(found);
    if (marked === this.#code && !text.hasChanged()) return undefined;
    const map = text.generateMap({ source: file, hires: "boundary" });
    return { code: text.toString(), map: { ...map, sourcesContent: [this.#code] } };
  }

  async #follow(
    written: string,
    kind: "import" | "require",
  ): Promise<{ redirected?: string; refusal?: Diagnostic; chosen?: string }> {
    const { resourcePath: importer } = this.#context;
    if (written === "mortise") {
      const needed = needsApplication(importer, this.#code) ? "application" : "runtime";
      return { redirected: relativeSpecifier(importer, this.#settings.placeholders[needed]) };
    }
    const gate = this.#bundled.gate(this.#conditions);
    const [specifier, query] = splitQuery(written);
    const resolved = await this.#context
      .getResolve({})(dirname(importer), specifier)
      .catch(() => undefined);
    const imported = { importer, specifier, kind, chosen: resolved || undefined };
    if (isBuiltin(specifier)) {
      const advice = POLYFILLED.test(specifier) || resolved ? undefined : gate.explainBuiltin(imported);
      return { refusal: gate.judge({ ...imported, chosen: undefined }) ?? advice };
    }
    // Beside module names, Turbopack doesn't know that "./a.js" may stand for a.ts.
    const file =
      !resolved && (gate.namesModule(specifier) || isPathSpecifier(specifier)) ? gate.find(imported) : undefined;
    const chosen = file ?? imported.chosen;
    return {
      chosen,
      redirected: file && relativeSpecifier(importer, file) + query,
      refusal: gate.judge({ ...imported, specifier: written, chosen }),
    };
  }

  #application(followedFiles?: readonly string[]): BundledApplication {
    const request = requestFor(this.#context.rootContext, this.#settings.side, followedFiles);
    return new BundledApplication(this.#bundled, this.#conditions, request);
  }

  #generate(generated: Generated): string {
    const { resourcePath } = this.#context;
    const { side, isDev, placeholders } = this.#settings;
    const conditions = this.#conditions;
    const target: Target = {
      conditions,
      specifierOf: (file) =>
        typeof file === "string"
          ? relativeSpecifier(resourcePath, file)
          : relativeSpecifier(resourcePath, placeholders[file.kind]) +
            (file.kind === "exports" ? `?${virtualSpecifier(file)}` : ""),
      urlOf: (file) => {
        this.#context.addContextDependency(dirname(file));
        const asset = `new URL(${literal(relativeSpecifier(resourcePath, file))}, import.meta.url)`;
        return resourceUrlOf(side, this.#context.rootContext, file, asset);
      },
    };
    if (generated.kind !== "application") return supportingSource(generated, target);
    const followedFiles = isDev ? longLivedFiles(this.#bundled, conditions) : [];
    for (const file of followedFiles) this.#context.addDependency(file);
    return this.#application(followedFiles).sourceOf(generated, target);
  }
}

/** What Next puts in the place of builtins for the browser. */
const POLYFILLED =
  /^(node:)?(assert|buffer|constants|crypto|domain|events|https?|os|path|process|punycode|querystring|stream|string_decoder|sys|timers|tty|url|util|vm|zlib)$/;
