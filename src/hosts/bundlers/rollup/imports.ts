// Resolving and judging imports through Rollup's plugin interface.
import { isAbsolute, resolve, sep } from "node:path";
import { ResolutionError } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { isPlainPath } from "../../../project/files/index.js";
import { withoutRepeats, withoutStack } from "../build/failures.js";
import { splitQuery } from "../build/gate.js";
import type { BundledImport, BundleGate } from "../build/gate.js";
import { writtenImportsOf } from "../build/written-imports.js";
import type { PluginContext, ResolvedId, ResolveOptions } from "./plugin-api.js";

/** The file behind an id, if any. Plugins put "\0" before the id of a file that they wrap. */
export function fileOf(id: string | undefined): string | undefined {
  if (id?.startsWith(sep) && !id.includes("?") && isPlainPath(id.slice(1))) return id;
  const [path] = splitQuery(id?.replace(/^\0/, "") ?? "");
  return isAbsolute(path) ? resolve(path) : undefined;
}

export function refusal(found: readonly Diagnostic[]): Error {
  return withoutStack(new ResolutionError(withoutRepeats(found)));
}

/** An import with the file that the bundler would take, or else the one that the module's descriptor leads to. */
export async function resolveImport(
  context: PluginContext,
  gate: BundleGate,
  request: { source: string; importer: string; options: ResolveOptions },
): Promise<{ resolved: ResolvedId | null; imported: BundledImport }> {
  const { source, importer, options } = request;
  const ask = (specifier: string): Promise<ResolvedId | null> =>
    context.resolve(specifier, importer, { ...options, skipSelf: true });
  const [specifier, query] = splitQuery(source);
  const kind = options.kind === "require-call" ? "require" : "import";
  const imported = { importer: fileOf(importer)!, specifier, kind } as const;

  let resolved: ResolvedId | null;
  if (gate.namesModule(specifier)) {
    // Vite throws if package.json leads to a file that is not built yet.
    resolved = await ask(source).catch(() => null);
    const file = resolved ? undefined : gate.find(imported);
    if (file) resolved = (await ask(file + query)) ?? { id: file + query };
  } else {
    resolved = await ask(source);
  }
  return { resolved, imported: { ...imported, specifier: source, chosen: fileOf(resolved?.id) } };
}

/** The refusals among all imports of a finished graph. Asking at each import would cost more than the build itself. */
export async function judgeGraph(
  context: PluginContext,
  project: Project,
  gate: BundleGate,
  judgeAssets: (id: string) => Diagnostic[],
): Promise<Diagnostic[]> {
  const files = new Map<string, string | undefined>();
  const cachedFileOf = (id: string): string | undefined =>
    files.has(id) ? files.get(id) : files.set(id, fileOf(id)).get(id);

  const found: Diagnostic[] = [];
  for (const id of context.getModuleIds()) {
    const importer = id.startsWith("\0") ? undefined : cachedFileOf(id);
    if (importer === undefined || project.modules.ownerOf(importer).kind === "package") continue;
    found.push(...judgeAssets(id));
    const { importedIds = [], dynamicallyImportedIds = [] } = context.getModuleInfo(id) ?? {};
    const unplain = importedIds.concat(dynamicallyImportedIds).filter((target) => {
      const chosen = cachedFileOf(target);
      return chosen === undefined ? !target.startsWith("\0") : !gate.isPlainlyAllowed(importer, chosen);
    });
    if (unplain.length === 0) continue;
    const doubtful = new Set(unplain);

    // The graph has no specifiers, which the verdict on a package and the place of an error both need.
    const unmatched = new Set(doubtful);
    const imports: BundledImport[] = [];
    for (const { specifier, kind } of writtenImportsOf(project, importer)) {
      const resolved = doubtful.has(specifier)
        ? { id: specifier }
        : await context.resolve(specifier, id, { skipSelf: false, custom: { mortise: true } }).catch(() => null);
      const isMatch = (target: string): boolean =>
        target === resolved?.id || (fileOf(target) !== undefined && fileOf(target) === fileOf(resolved?.id));
      const target = [...doubtful].find(isMatch);
      if (target === undefined) continue;
      unmatched.delete(target);
      imports.push({ importer, specifier, kind, chosen: fileOf(target) });
      const advice = fileOf(target) ? undefined : gate.explainBuiltin({ importer, specifier });
      if (advice && target.includes("browser-external"))
        context.warn(refusal([{ ...advice, severity: "warning" }]).message);
    }
    for (const target of unmatched) imports.push({ importer, chosen: fileOf(target) });
    found.push(...imports.flatMap((each) => gate.judge(each) ?? []));
  }
  return found;
}
