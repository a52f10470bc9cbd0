import { basename, dirname, join, resolve } from "node:path";
import { DESCRIPTOR_FILE, PROJECT_FILE } from "../../core/descriptor/index.js";
import type { ModuleReference } from "../../core/descriptor/index.js";
import { compareText, ResolutionError } from "../../core/diagnostics/index.js";
import { isToolSettings, withPositions } from "../../project/discovery/index.js";
import type { Project } from "../../project/discovery/index.js";
import { isInside, isJsonObject, parseJson, unlessFaulty } from "../../project/files/index.js";
import type { JsonObject } from "../../project/files/index.js";
import type { Checker } from "../check/index.js";
import type { Changes } from "./changes.js";
import { Dependents, stemOf } from "./dependents.js";
import type { Part } from "./dependents.js";

export interface AffectedModule {
  readonly name: string;
  /** From the project's root. */
  readonly folder: string;
  /** The last step by which the change reaches it. */
  readonly reason: string;
}

type Reached = readonly [part: Part, reason: string];

/** The modules that `changes` can reach, by name. Throws if a descriptor is invalid, as its edges are then unknown. */
export function affectedModules(checker: Checker, changes: Changes): AffectedModule[] {
  const { project, diagnostics } = checker.graph;
  const invalid = diagnostics.filter(({ code }) => code === "invalid-descriptor");
  if (invalid.length > 0) throw new ResolutionError(withPositions(project.root, invalid));

  const dependents = new Dependents(checker);
  const reasons = new Map<Part, string>();
  const reach = ([part, reason]: Reached): unknown => reasons.has(part) || reasons.set(part, reason);
  for (const path of changes.paths) touchedBy(path, project, dependents).forEach(reach);
  for (const path of changes.paths) leftBehindBy(path, changes, project, dependents).forEach(reach);
  for (const part of reasons.keys()) {
    for (const [dependent, how] of part.dependents) reach([dependent, `${how} ${part.label}`]);
  }

  const affected = new Map<string, AffectedModule>();
  for (const [{ reference }, reason] of reasons) {
    // Installed modules pass a change on, but nobody builds or tests them here.
    if (!reference || affected.has(reference.root) || isInstalled(project, reference)) continue;
    affected.set(reference.root, { name: reference.descriptor.name, folder: project.label(reference.root), reason });
  }
  return [...affected.values()].sort((a, b) => compareText(a.name, b.name) || compareText(a.folder, b.folder));
}

function isInstalled(project: Project, { root }: ModuleReference): boolean {
  return project.label(root).split("/").includes("node_modules");
}

/** The parts that hold `path`, lie in it, or take their settings or resources from it. */
function touchedBy(path: string, project: Project, dependents: Dependents): Reached[] {
  const [folder, name] = [dirname(path), basename(path)];
  const isSettings = isToolSettings(name) || path === join(project.root, PROJECT_FILE);
  const concernsAll = isSettings && isInside(folder, project.root);
  const owner = project.modules.ownerOf(path);
  const isTouched = ({ root, descriptor }: ModuleReference): boolean => {
    const resources = project.patchOf(descriptor.name)?.resources;
    return (
      concernsAll ||
      isInside(isSettings ? folder : path, root) ||
      (owner.kind === "module" && owner.reference.root === root && !project.modules.hasDescriptor(path)) ||
      (resources !== undefined && isInside(resolve(project.root, resources), path))
    );
  };
  const parts = [
    ...dependents.references.filter(isTouched).map((reference) => dependents.partOf(reference)),
    ...[...dependents.outsideModules].flatMap(([place, part]) =>
      isInside(isSettings ? folder : path, place) || isInside(place, path) ? part : [],
    ),
  ];
  return parts.map((part) => [part, `${project.label(path)} has changed`]);
}

/** Those that depended on what the change has taken away: a file, a module's name, or a provider. */
function leftBehindBy(path: string, changes: Changes, project: Project, dependents: Dependents): Reached[] {
  const [folder, name] = [dirname(path), basename(path)];
  const stem = stemOf(stemOf(name) === "index" ? folder : name);
  const importers = project.tree.realPath(path) ? [] : (dependents.unresolved.get(stem) ?? []);
  const reached = importers.map((part): Reached => [part, `imported ${project.label(path)}`]);
  const isDescribing = name === DESCRIPTOR_FILE || name === "package.json";
  if (!isDescribing && project.tree.realPath(path)) return reached;

  const earlier = (file: string): JsonObject | undefined => {
    const text = changes.earlierText(join(isDescribing ? folder : path, file));
    const value = text === undefined ? undefined : unlessFaulty(() => parseJson(text));
    return isJsonObject(value) ? value : undefined;
  };
  // Most deleted paths are files, and asking git about each would be slow.
  const descriptor = isDescribing || !/\.\w+$/.test(name) ? earlier(DESCRIPTOR_FILE) : undefined;
  if (!descriptor) return reached;
  const module = descriptor.name ?? earlier("package.json")?.name;
  const provided = [descriptor.provides].flat().map((entry) => isJsonObject(entry) && entry.service);
  const stillProvides = (service: string): boolean =>
    dependents.references.some(
      ({ root, descriptor }) => root === folder && descriptor.provides.some((each) => each.service === service),
    );

  for (const reference of dependents.references) {
    const requirement = reference.descriptor.requires.find((each) => each.module === module);
    const use = reference.descriptor.uses.find(({ service }) => provided.includes(service) && !stillProvides(service));
    if (requirement) reached.push([dependents.partOf(reference, requirement.test), `requires ${requirement.module}`]);
    if (use) reached.push([dependents.partOf(reference), `used ${use.service} of ${String(module)}`]);
  }
  return reached;
}
