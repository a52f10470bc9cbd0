// What the name at the start of a specifier means: a module, or a plain package.
import { resolve } from "node:path";
import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";
import { isModuleName, typesPackageOf } from "../../core/descriptor/index.js";
import type { ModuleReference } from "../../core/descriptor/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";
import { LOCK_FILES } from "../discovery/index.js";
import type { Listed, Project } from "../discovery/index.js";
import { childPath, foldersUpFrom, isInPackages, isInside, isJsonObject } from "../files/index.js";
import type { ImportSite } from "./site.js";

export interface Named {
  readonly name: string;
  /** Absent for a plain package. */
  readonly reference?: ModuleReference;
  /** Its real folder: where it is, or where an install would link it to. */
  readonly home?: string;
  /** Node finds it there. */
  readonly isFoundByNode: boolean;
  /** A package.json above the importer, or its descriptor, asks for it. */
  readonly isListed: boolean;
}

const LOCAL_PROTOCOL = /^(?:link|file|portal|workspace):/;

/** Nothing if the name is no module's, and neither installed nor listed for the importer. */
export function meaningOf(site: ImportSite, name: string): Named | undefined {
  // "@/a" and "@scope//a" can only be aliases.
  if (name === "" || name.endsWith("/") || name.startsWith("@/")) return undefined;
  const { project, folder } = site;
  const { module, isTest, manifest: own } = site.viewpoint;
  const isOwn = own?.fields.name === name;
  const onDisk = isOwn && own.fields.exports ? own.folder : project.manifests.installed(folder, name);
  const listed = onDisk === own?.folder && isOwn ? undefined : project.manifests.listing(folder, name);
  const home = linkedFolder(project, listed) ?? onDisk ?? workspaceFolder(project, listed, name);
  const isListed = !!(listed ?? module?.readEdge(name, true));

  const read = name === module?.name ? module : module?.readEdge(name, isTest)?.target;
  let reference = read?.reference ?? (isModuleName(name) ? moduleBehind(site, name, home) : undefined);
  if (reference && reference.root !== home && meansAnother(site, reference, { name, read, listed, onDisk })) {
    // A layer has one module of a name, so an installed copy beside the project's own is a plain package.
    const isModule = home !== undefined && !isInPackages(home) && project.modules.hasDescriptor(home);
    reference = isModule ? project.modules.at(home) : undefined;
  }
  if (reference) return { name, reference, home: reference.root, isFoundByNode: onDisk === reference.root, isListed };
  if (home === undefined && !isListed) return undefined;
  return { name, home, isFoundByNode: home !== undefined && home === onDisk, isListed };
}

/** The package that an install might put within the importer's reach by hoisting, or that has the name's types. */
export function likelyPackage({ project, folder, importer }: ImportSite, name: string): string | undefined {
  const { manifests } = project;
  if (!isModuleName(name)) return undefined;
  if (project.knowsPackage(name) || manifests.isLocked(folder, name)) return name;
  const types = typesPackageOf(name);
  const isListed = importer.module?.readEdge(types, true) ?? manifests.listing(folder, types);
  const mayHaveTypes = isListed ?? manifests.installed(folder, types) ?? project.knowsPackage(types);
  return mayHaveTypes || manifests.isLocked(folder, types) ? types : undefined;
}

function linkedFolder(project: Project, listed: Listed | undefined): string | undefined {
  if (!listed || !LOCAL_PROTOCOL.test(listed.wanted)) return undefined;
  const path = /^(?:link:|file:|portal:|workspace:(?=\.))(.+)$/.exec(listed.wanted)?.[1];
  const alias = /^workspace:(@?[^@]+)@/.exec(listed.wanted)?.[1];
  if (path === undefined) return alias && project.packageNamed(alias)?.folder;
  const folder = resolve(listed.manifest.folder, path);
  // "file:" may name a tarball.
  return project.tree.isFolder(folder) ? project.tree.realPath(folder) : undefined;
}

function workspaceFolder(project: Project, listed: Listed | undefined, name: string): string | undefined {
  return listed?.wanted.startsWith("workspace:") ? project.packageNamed(name)?.folder : undefined;
}

/** The module that `name` means to an importer that doesn't read one of that name. */
function moduleBehind(site: ImportSite, name: string, home: string | undefined): ModuleReference | undefined {
  const { project, known, folder: from } = site;
  const { module } = site.importer;
  const { modules, manifests } = project;
  const installed = home !== undefined && modules.hasDescriptor(home) ? modules.at(home) : undefined;
  const inSightAs = (each: string): ModuleReference | undefined =>
    module ? module.configuration.findModule(each)?.reference : known.referenceNamed(each);
  if (installed && installed.descriptor.name !== name) {
    // Under an alias, a release may be installed beside the module that has its name.
    const namesake = isInPackages(installed.root) ? inSightAs(installed.descriptor.name) : undefined;
    return namesake && namesake.root !== installed.root ? undefined : installed;
  }

  const inSight = inSightAs(name);
  if (inSight ?? home !== undefined) return inSight ?? installed;

  // Not installed. A package.json may call a module by another name than its descriptor does.
  const own = manifests.nearest(from);
  const folder = own?.fields.name === name ? own.folder : project.packageNamed(name)?.folder;
  const owner = folder === undefined ? undefined : modules.ownerOfFolder(folder);
  const byPackageName = owner?.kind === "module" && owner.reference.root === folder ? owner.reference : undefined;
  return known.referenceNamed(name) ?? byPackageName;
}

interface Evidence {
  readonly name: string;
  /** The module of that name that the importer reads. */
  readonly read: ResolvedModule | undefined;
  readonly listed: Listed | undefined;
  /** Where Node finds the name. */
  readonly onDisk: string | undefined;
}

/** Whether the importer gets another package under the name of the module `reference`, mostly a published release. */
function meansAnother(site: ImportSite, reference: ModuleReference, evidence: Evidence): boolean {
  const { project } = site;
  const { module } = site.importer;
  const { name, read, listed, onDisk } = evidence;
  // Among installed modules the resolver has chosen.
  if (isInPackages(reference.root)) return false;
  // A plugin, and the packages that it brings, share the modules of the host, whatever it was developed with.
  const isOfHost = module ? !!read && read.configuration !== module.configuration : isInPackages(site.importer.file);
  const peers = listed?.manifest.fields.peerDependencies;
  const isPeer = isJsonObject(peers) && Object.hasOwn(peers, name);
  if (onDisk === undefined) {
    if (!listed || (isOfHost && (isPeer || meets(project, reference, listed.wanted)))) return false;
    return wouldInstallRelease(project, reference, name, listed);
  }
  const isCopy = project.modules.hasDescriptor(onDisk);
  if (isOfHost && (module ? isCopy || isPeer : isCopy && isPeer)) return false;
  // pnpm may install a copy of a workspace package.
  if (listed && LOCAL_PROTOCOL.test(listed.wanted) && isInPackages(onDisk) && !/\.t(ar\.)?gz$/.test(listed.wanted))
    return false;
  if (!read || !module) return true;
  // The descriptor asks for the module. A package that nobody lists is there by the accident of hoisting.
  const { root } = module.reference;
  return !!listed || (root !== project.root && isInside(root, onDisk));
}

/** Whether the package manager would fetch the package, and not link the project's own. */
function wouldInstallRelease(project: Project, reference: ModuleReference, name: string, listed: Listed): boolean {
  const { wanted, manifest } = listed;
  if (LOCAL_PROTOCOL.test(wanted)) return /\.t(ar\.)?gz$/.test(wanted);
  // Yarn writes "npm:" before a range. Before a name it is an alias, and anything else is a URL or a tag.
  const range = wanted.replace(/^npm:/, "");
  if (project.packageManager.overrides(name)) return false;
  if (wanted.startsWith("catalog:")) return !project.packageManager.links(name);
  // Mostly the range is the very version, and parsing ranges is slow.
  const isCurrent = range.replace(/^[~^]/, "") === project.manifests.in(reference.root)?.fields.version;
  if (!isCurrent && !isRange(range)) return true;

  const hasLockFile = (folder: string): boolean => LOCK_FILES.some((it) => project.tree.isFile(childPath(folder, it)));
  const isInOtherInstall = foldersUpFrom(manifest.folder).some(
    (it) => !isInside(it, reference.root) && hasLockFile(it),
  );
  if (isInOtherInstall || (range !== "*" && !project.packageManager.links(name))) return true;
  return !isCurrent && !meets(project, reference, range);
}

/** The library's first answer takes as long as a hundred imports, so it gets only the unusual cases. */
function isRange(text: string): boolean {
  if (/^(\*|[~^]?(0|[1-9]\d{0,8})(\.(0|[1-9]\d{0,8})){0,2})$/.test(text)) return true;
  return !/[@:/]|^(latest|next|canary)$/.test(text) && validRange(text) !== null;
}

function meets({ manifests }: Project, { root, descriptor }: ModuleReference, range: string): boolean {
  const version = manifests.in(root)?.fields.version ?? descriptor.version;
  return typeof version !== "string" || satisfies(version, range, { includePrerelease: true });
}

/**
 * Whether a plain package in the project is judged by its files. One that lies in a module can't give away that module's
 * files, though everything lies in a module at the root. And no descriptor can require a name such as "$tools".
 */
export function isJudgedByFile({ modules, root }: Project, { name, home }: Named): boolean {
  if (home === undefined || isInPackages(home)) return false;
  const owner = modules.ownerOfFolder(home);
  return !isModuleName(name) || (owner.kind === "module" && owner.reference.root !== root);
}
