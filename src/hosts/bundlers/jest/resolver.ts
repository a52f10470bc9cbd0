import { createRequire } from "node:module";
import { isAbsolute, join } from "node:path";
import vm from "node:vm";
import { MortiseError } from "../../../core/diagnostics/index.js";
import { isPathSpecifier } from "../../../project/imports/index.js";
import { sharedProject } from "../build/bundled-project.js";
import type { BundleGate } from "../build/gate.js";
import type { BuildOptions } from "../build/options.js";
import { ownFile, supportingSource } from "../generate/application.js";
import { GeneratedFolder } from "../generate/folder.js";
import { fileUrlOf } from "../generate/target.js";
import type { Generated, Target } from "../generate/target.js";
import { answerTo } from "../generate/tests.js";
import type { TestRequest } from "../runtime/testing.js";
import { readVirtualSpecifier } from "../runtime/virtual-specifier.js";

export interface ResolverSettings {
  readonly options: BuildOptions;
  /** The resolver that the configuration or its preset had. */
  readonly resolver?: string;
}

interface ResolverOptions {
  readonly basedir: string;
  readonly rootDir?: string;
  readonly conditions?: readonly string[];
  readonly defaultResolver: Resolver;
}

type Resolver = (specifier: string, options: ResolverOptions) => string;

/** A resolver that finds modules by name and writes the files that running tests ask for. It judges nothing. */
export default function resolverFor({ options, resolver }: ResolverSettings): Resolver {
  return (specifier, asked) => {
    const { basedir, rootDir } = asked;
    // Without a root, Jest is still reading its configuration.
    if (rootDir === undefined) return asked.defaultResolver(specifier, asked);
    if (specifier === "mortise") return ownFile("jest-runtime.cjs");

    const followed = sharedProject(options, rootDir);
    const next = resolver === undefined ? asked.defaultResolver : loadResolver(resolver, rootDir);
    const conditions = options.conditions ?? asked.conditions ?? ["node"];
    const find = (name: string, folder: string): string => {
      try {
        return next(name, { ...asked, basedir: folder });
      } catch (error) {
        const gate = gateOf(() => followed.current.gate(conditions));
        // Jest tells only the importer's folder.
        const imported = { importer: join(folder, "index.js"), specifier: name, kind: kindOf(asked) };
        const file = gate?.namesModule(name) || isPathSpecifier(name) ? gate?.find(imported) : undefined;
        if (file === undefined) throw error;
        return file;
      }
    };

    const request = readVirtualSpecifier<TestRequest>(specifier);
    if (!request) return find(specifier, basedir);
    if (request.kind === "test") followed.refresh();
    const folder = new GeneratedFolder(rootDir);
    const target: Target = {
      conditions,
      specifierOf: (file) =>
        typeof file === "string"
          ? file
          : folder.write("exports.mjs", supportingSource(file as Generated & { kind: "exports" }, target)),
      urlOf: fileUrlOf,
      // Jest has `import()` only where Node was started with --experimental-vm-modules.
      loadsByRequire: !("SourceTextModule" in vm),
    };
    const found = request.kind === "import" ? attempt(() => find(request.specifier, request.folder)) : undefined;
    const answer = answerTo(request, () => followed.current, target, found && isAbsolute(found) ? found : undefined);
    return folder.write("answer.cjs", `module.exports = ${answer};\n`);
  };
}

function kindOf({ conditions }: ResolverOptions): "import" | "require" {
  return conditions?.includes("require") ? "require" : "import";
}

/** Jest would report a project that can't be read as a missing file. Each test file is told the reason instead. */
function gateOf(get: () => BundleGate): BundleGate | undefined {
  try {
    return get();
  } catch (error) {
    if (error instanceof MortiseError) return undefined;
    throw error;
  }
}

function attempt(find: () => string): string | undefined {
  try {
    return find();
  } catch {
    return undefined;
  }
}

function loadResolver(specifier: string, rootDir: string): Resolver {
  const loaded = createRequire(join(rootDir, "jest.config.js"))(specifier.replace("<rootDir>", rootDir)) as
    Resolver | { sync: Resolver };
  return typeof loaded === "function" ? loaded : loaded.sync;
}
