import { splitService, starIn, twinsOf } from "../../../core/descriptor/index.js";
import type { ModuleReference } from "../../../core/descriptor/index.js";
import { diagnostic, quoted } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { relativePath } from "../../../project/files/index.js";
import { descriptorOf } from "../../../core/graph/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import type { ImportingFile } from "../../../project/imports/index.js";
import type { Binding, FileBindings } from "../../../project/scan/index.js";
import type { Finding } from "../sources/import-check.js";
import type { ExportTracer } from "./export-tracer.js";
import { exportedFile } from "./service-files.js";

type Token = Binding & { readonly kind: "service" };

/** Checks a file's `defineService` and `load` calls against the descriptor. */
export function serviceCallFindings(
  project: Project,
  tracer: ExportTracer,
  { file, module }: ImportingFile,
): Finding[] {
  const bindings = module && tracer.bindingsOf(file);
  if (!bindings) return [];
  const site = { project, tracer, file, module };
  return [...undeclaredUses(site, bindings), ...tokensIn(bindings).flatMap((token) => misnamedToken(site, token))];
}

export function tokensIn({ locals, exports }: FileBindings): Token[] {
  return [...locals.values(), ...exports.values()].filter((binding) => binding.kind === "service");
}

interface Site {
  readonly project: Project;
  readonly tracer: ExportTracer;
  readonly file: string;
  readonly module: ResolvedModule;
}

function undeclaredUses({ project, tracer, file, module }: Site, bindings: FileBindings): Finding[] {
  return bindings.loads.flatMap(({ receiver, service: { binding, start, end } }) => {
    const loader = tracer.trace(file, receiver);
    if (loader.kind !== "own-module") return [];
    const owner = project.modules.ownerOf(loader.file);
    const token = tracer.trace(file, binding);
    if (owner.kind !== "module" || owner.reference.root !== module.reference.root || token.kind !== "service")
      return [];
    if (module.descriptor.uses.some(({ service }) => service === token.id)) return [];
    const found = diagnostic("undeclared-use", {
      message: `${module.name} loads ${token.id}, which it does not declare that it uses`,
      hint: `add ${quoted(token.id)} to uses in ${descriptorOf(module.reference)}`,
      file: project.label(file),
      module: module.name,
      target: token.id,
    });
    return { diagnostic: found, start, end };
  });
}

/** A token that its module doesn't export is private, or a copy of another's, and may have any id. */
function misnamedToken({ project, tracer, file, module }: Site, token: Token): Finding[] {
  const isThisToken = (exporter: string, name: string): boolean => {
    const origin = tracer.exportOf(exporter, name);
    return origin.kind === "service" && origin.file === file && origin.start === token.start;
  };
  const claimed = splitService(token.id);
  const claimedFile =
    claimed.name === module.name ? exportedFile(project, module.reference, claimed.subpath) : undefined;
  if (claimedFile && isThisToken(claimedFile, claimed.exportName)) return [];

  for (const subpath of candidateSubpaths(module.reference, file)) {
    const exporter = exportedFile(project, module.reference, subpath);
    const name = exporter && tracer.exportNames(exporter).find((each) => isThisToken(exporter, each));
    if (!name) continue;
    const id = `${module.name}${subpath.slice(1)}#${name}`;
    const found = diagnostic("missing-export", {
      message: `the id ${quoted(token.id)} does not name the export that holds this service: ${module.name} exports it as ${id}`,
      hint: `write defineService(${quoted(id)})`,
      file: project.label(file),
      module: module.name,
      target: token.id,
    });
    return [{ diagnostic: found, start: token.start, end: token.end }];
  }
  return [];
}

/** The module's plain subpaths, and those of its patterns that lead to `file`. */
function candidateSubpaths({ root, descriptor, layouts }: ModuleReference, file: string): string[] {
  const twins = twinsOf(`./${relativePath(root, file)}`, layouts);
  return descriptor.exports.flatMap(({ subpath, targets }) => {
    if (!subpath.includes("*")) return subpath;
    const stars = targets.flatMap(({ path }) => twins.flatMap((twin) => starIn(path, twin) ?? []));
    return stars.map((star) => subpath.split("*").join(star));
  });
}
