import { DESCRIPTOR_FILE, matchSubpath, splitService, starIn, twinsOf } from "../../../core/descriptor/index.js";
import type { ModuleExport, WrittenDescriptor } from "../../../core/descriptor/index.js";
import { compareText, MortiseError } from "../../../core/diagnostics/index.js";
import { exportsBehind, isOpenModule, isOpenTo } from "../../../core/graph/index.js";
import type { ModuleTarget, ResolvedModule } from "../../../core/graph/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { childPath, encodeText, LIMITS, parseJson, readText } from "../../../project/files/index.js";
import { selectedModules } from "../../../project/layers/index.js";
import { checkProject } from "../../check/index.js";
import type { Checker, CheckOptions } from "../../check/index.js";
import { removeEntry, setEntry } from "../json/edits.js";
import type { FileEdit } from "../write.js";
import { addExport, subpathFor, usesByModule } from "./uses.js";
import type { Use, WrittenExports } from "./uses.js";

export interface SealPlan {
  readonly edits: readonly FileEdit[];
  /** How many modules were looked at. */
  readonly selected: number;
  /** What may import more than could be seen, as sentences. */
  readonly unseen: readonly string[];
  /** The project's modules once the edits are made. */
  readonly closed: number;
  readonly open: number;
}

/** Works out the edits that narrow `exports` to what is imported: of the selected modules, else of the open ones. */
export function planSeal(project: Project, selectors: readonly string[], options: CheckOptions): SealPlan {
  const checker = checkProject(project, options);
  const { graph, ownModules } = checker;
  const broken = graph.modules.find(({ reference }) => reference.broken);
  if (broken) {
    throw new MortiseError("usage", `${broken.reference.file} is invalid, so what ${broken.name} imports is unknown`, {
      hint: "mend what `mortise check` says of it, and seal again",
    });
  }

  const open = ownModules.filter(({ reference }) => isOpenModule(reference));
  const selected = selectors.length > 0 ? selectedModules(graph, selectors) : open;
  const modules = selected.filter((module) => ownModules.includes(module));
  const uses = usesByModule(checker);
  const edits = modules.flatMap(
    (module) => sealModule(module, [...(uses.get(module.reference.root) ?? []), ...serviceUses(checker, module)]) ?? [],
  );
  const stillOpen = open.filter(({ reference }) => !edits.some(({ path }) => path === descriptorIn(reference.root)));
  return {
    edits,
    selected: modules.length,
    unseen: edits.length > 0 ? unseenImports(checker, modules) : [],
    closed: ownModules.length - stillOpen.length,
    open: stillOpen.length,
  };
}

const descriptorIn = (root: string): string => childPath(root, DESCRIPTOR_FILE);

/** A descriptor names a service by an export of its owner, which may be all that reaches it. */
function serviceUses({ graph }: Checker, { name, reference }: ResolvedModule): Use[] {
  return graph.modules.flatMap((module) =>
    [...module.descriptor.uses, ...module.descriptor.provides]
      .map(({ service }) => splitService(service))
      .filter((specifier) => specifier.name === name)
      .map(({ subpath }): Use => ({
        importer: { file: descriptorIn(module.reference.root), module, isTest: false },
        target: { kind: "module", reference, subpath },
      })),
  );
}

function sealModule({ reference }: ResolvedModule, uses: readonly Use[]): FileEdit | undefined {
  const path = descriptorIn(reference.root);
  const file = readText(path, LIMITS.descriptorBytes);
  const written = (parseJson(file.text) as WrittenDescriptor).exports;
  const before: WrittenExports = written ?? defaultExports(reference.descriptor.exports);

  const after: WrittenExports = {};
  // Imports by name go first: theirs are the subpaths that must stay as they are.
  const byName = (use: Use): number => Number(use.target.subpath === undefined);
  for (const { importer, target } of uses.toSorted((a, b) => byName(a) - byName(b))) {
    const isOwn = importer.module?.reference.root === reference.root;
    const behind = exportsBehind(target).filter(
      (entry) => Object.hasOwn(before, entry.subpath) && (isOwn || isOpenTo(entry, reference, importer.module)),
    );
    const named = target.subpath === undefined ? undefined : matchSubpath(behind, target.subpath)?.entry;
    const entry = named ?? behind.find(({ subpath }) => !subpath.includes("*")) ?? behind[0];
    if (entry?.subpath.includes("*")) narrow(after, entry, before[entry.subpath]!, target, entry === named);
    else if (entry) after[entry.subpath] = before[entry.subpath]!;
  }

  const differs = (subpath: string): boolean => JSON.stringify(before[subpath]) !== JSON.stringify(after[subpath]);
  const removed = Object.keys(before).filter((subpath) => !Object.hasOwn(after, subpath));
  const added = Object.keys(after).filter(differs).sort(compareText);
  if (removed.length + added.length === 0) return undefined;

  let { text } = file;
  if (written) {
    for (const subpath of added) text = setEntry(text, ["exports", subpath], after[subpath]);
    for (const subpath of removed) text = removeEntry(text, ["exports", subpath]);
    text = text.replace(/("exports"\s*:\s*\{)\s+\}/, "$1}");
  } else {
    text = setEntry(text, ["exports"], Object.fromEntries(Object.entries(after).sort(([a], [b]) => compareText(a, b))));
  }
  return { path, content: encodeText(text, file), added, removed };
}

/** An entry without a path keeps what package.json says of the subpath, with its conditions. */
function defaultExports(exports: readonly ModuleExport[]): WrittenExports {
  return Object.fromEntries(exports.filter(({ targets }) => targets.length > 0).map(({ subpath }) => [subpath, {}]));
}

/** Adds the one subpath of the pattern `entry` that leads to `target`, with the pattern's `to` and `deprecated`. */
function narrow(
  exports: WrittenExports,
  entry: ModuleExport,
  written: string | { readonly path?: string },
  target: ModuleTarget,
  isNamed: boolean,
): void {
  const twins = target.path === undefined ? [] : twinsOf(target.path, target.reference.layouts);
  const star = isNamed
    ? starIn(entry.subpath, target.subpath!)
    : twins.flatMap((twin) => entry.targets.flatMap(({ path }) => starIn(path, twin) ?? []))[0];
  // A pattern is the only way to export a name with a "*" in it.
  if (star === undefined || star.includes("*")) return void (exports[entry.subpath] = written);

  const filled = (pattern: string): string => pattern.split("*").join(star);
  const pattern = typeof written === "string" ? written : written.path;
  if (pattern === undefined) return addExport(exports, [filled(entry.subpath)], written);
  // "./*" takes a name as it is imported, which may lack the file's extension.
  const isBare = pattern.endsWith("*");
  const path = isBare && target.path !== undefined ? target.path : filled(pattern);
  const narrowed = typeof written === "string" ? path : { ...written, path };
  if (!isNamed && Object.values(exports).some((each) => JSON.stringify(each) === JSON.stringify(narrowed))) return;
  const subpath = filled(entry.subpath);
  // A shorter name must not take the place of an export that is there.
  const short = subpathFor(subpath);
  const isFree = !target.reference.descriptor.exports.some((each) => each.subpath === short);
  addExport(exports, isBare && !isNamed && isFree ? [short, subpath, path] : [subpath, path], narrowed);
}

function unseenImports({ files, graph }: Checker, sealed: readonly ResolvedModule[]): string[] {
  return [...files.values()].flatMap(({ importer: { file, module }, scan, imports }) => {
    const reads = sealed.some((each) => each !== module && module?.readEdge(each.name, true));
    const isComputed = imports.some(({ landing, isSound }) => !landing && !isSound);
    if (!reads || !(scan.fault || isComputed)) return [];
    return `${graph.project.label(file)} ${scan.fault ? "can't be parsed" : "imports a computed specifier"}`;
  });
}
