import { join, resolve } from "node:path";
import { descriptorSchema, validate } from "../../../core/descriptor/index.js";
import type { Project } from "../../../project/discovery/index.js";
import {
  childPath,
  isInside,
  LIMITS,
  readForeignJson,
  relativePath,
  salvageJson,
} from "../../../project/files/index.js";
import type { JsonObject } from "../../../project/files/index.js";
import { findImportedFile } from "../../../project/imports/index.js";
import { objectAt, readOrRefuse, strings, text } from "../json/values.js";

/** What Nx, the Angular CLI or the Nest CLI knows of a project. */
export interface DeclaredProject {
  readonly name: string | undefined;
  readonly tags: readonly string[];
  /** Its entry files, as the `exports` of a descriptor. */
  readonly entries: Readonly<Record<string, string>>;
}

const PROJECT_LISTS = ["angular.json", "workspace.json", "nest-cli.json"];

/** By folder. */
export function declaredProjects(project: Project): Map<string, DeclaredProject> {
  const walked = new Set(project.folders.map(({ path }) => path));
  const found = new Map<string, JsonObject>();
  for (const list of PROJECT_LISTS) {
    for (const [name, entry] of Object.entries(objectAt(read(project, project.root, list), "projects"))) {
      const fields = objectAt(entry);
      // The first project of an Angular workspace has the whole workspace as its root.
      const path = text(entry) ?? (text(fields.root) || text(fields.sourceRoot));
      const folder = path === undefined ? undefined : resolve(project.root, path);
      if (folder !== undefined && walked.has(folder)) found.set(folder, { ...fields, name });
    }
  }

  if (project.tree.isFile(childPath(project.root, "nx.json"))) {
    for (const { path, listing } of project.folders) {
      const inManifest = project.manifests.in(path)?.fields.nx;
      // Settings at the root only give the workspace's own scripts to Nx.
      if (path === project.root || !(listing.has("project.json") || inManifest)) continue;
      const parts = [found.get(path), objectAt(inManifest), read(project, path, "project.json")];
      found.set(
        path,
        Object.assign({}, ...parts, { tags: parts.flatMap((part) => strings(part?.tags)) }) as JsonObject,
      );
    }
  }

  const ownerOf = (file: string): string | undefined =>
    [...found.keys()].filter((folder) => isInside(folder, file)).sort((a, b) => b.length - a.length)[0];
  const aliases = found.size > 0 ? aliasesOf(project).map((alias) => ({ ...alias, owner: ownerOf(alias.path) })) : [];
  return new Map(
    [...found].map(([folder, fields]) => {
      const own = aliases.filter(({ owner }) => owner === folder);
      const tags = [...new Set(strings(fields.tags).map((tag) => tag.trim()))].filter(isTag);
      return [folder, { name: text(fields.name), tags, entries: entriesOf(project, folder, fields, own) }];
    }),
  );
}

function isTag(tag: string): boolean {
  return validate(descriptorSchema, { tags: [tag] }).length === 0;
}

/** Passing over a faulty file would lose a project's tags, and with them its constraints. A fixture may be faulty. */
function read(project: Project, folder: string, name: string): JsonObject {
  const file = childPath(folder, name);
  if (!project.tree.isFile(file)) return {};
  if (project.isTestFile(project, file)) return salvageJson(file, LIMITS.jsonBytes);
  return readOrRefuse(project, file, 'mend it, or add its folder to "ignore" in mortise.config.json', readForeignJson);
}

interface Alias {
  readonly name: string;
  /** Absolute. It has a "*" if the name has one. */
  readonly path: string;
}

/** In these workspaces the root's `paths` are how projects import each other. The shortest names come first. */
function aliasesOf(project: Project): Alias[] {
  const files = ["tsconfig.base.json", "tsconfig.json"].map((name) => childPath(project.root, name));
  return files
    .filter((file) => project.tree.isFile(file))
    .flatMap((file) => project.tsconfigs.at(file).paths)
    .flatMap(([name, targets]) =>
      targets.flatMap((target) => {
        const path = name.includes("*") ? target : findImportedFile(project, target);
        return path === undefined ? [] : { name, path };
      }),
    )
    .sort((a, b) => a.name.length - b.name.length);
}

function entriesOf(
  project: Project,
  folder: string,
  fields: JsonObject,
  aliases: readonly Alias[],
): Record<string, string> {
  const entries = new Map<string, string>();
  const add = (subpath: string, file: string | undefined): void => {
    const path = file !== undefined && isInside(folder, file) ? `./${relativePath(folder, file)}` : undefined;
    if (path && !entries.has(subpath) && ![...entries.values()].includes(path)) entries.set(subpath, path);
  };

  // Each ng-package.json is an entry point, named after its folder.
  for (const { path, listing } of project.folders) {
    if (!listing.has("ng-package.json") || !isInside(folder, path)) continue;
    const entry = text(objectAt(read(project, path, "ng-package.json"), "lib").entryFile) ?? "src/public_api.ts";
    add(path === folder ? "." : `./${relativePath(folder, path)}`, project.tree.realFile(join(path, entry)));
  }

  // A pattern that leads into a project is a short way to its files, and no promise that they are public.
  const exact = aliases.filter(({ name }) => !name.includes("*"));
  for (const { name, path } of exact) {
    const main = exact[0]!.name;
    const rest = name.startsWith(`${main}/`) ? name.slice(main.length + 1) : name.split("/").at(-1);
    add(name === main && !entries.has(".") ? "." : `./${rest}`, path);
  }

  const main = text(objectAt(fields, "targets", "build", "options").main);
  if (main !== undefined && fields.projectType === "library")
    add(
      ".",
      project.tree.realFile(
        resolve(
          project.root,
          main.replace("{projectRoot}", () => folder),
        ),
      ),
    );
  return Object.fromEntries(entries);
}
