import { basename, dirname, isAbsolute, join } from "node:path";
import { detectFormat } from "../../../hosts/compile/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { foldersUpFrom, isInside, isJsonObject, readSource } from "../../../project/files/index.js";
import type { Contents } from "../contents/contents.js";

/** Adds the package.json files that say how the code runs: those above it, for their `type`, `imports` and `name`. */
export function addManifestsAbove(project: Project, contents: Contents): void {
  const { manifests, root } = project;
  const folders = new Set([root, ...Array.from(contents.code, dirname)]);
  for (const folder of folders) {
    const part = contents.partOf(folder);
    const top = part?.isInstalled ? part.root : root;
    const nearest = manifests.nearest(folder);
    for (const manifest of manifests.above(folder)) {
      // One that lies above the project is only worth a deeper image if its `imports` may be in use.
      const isOwn = isInside(top, manifest.folder) || !isInside(manifest.folder, top);
      const hasImports = manifest === nearest && manifest.fields.imports !== undefined && folder !== root;
      const file = join(manifest.folder, "package.json");
      if (isOwn || (hasImports && !part?.isInstalled)) contents.copies.set(file, file);
    }
  }
}

/**
 * The package.json files to make, by folder. Without one at `base`, whatever package.json lies above the image would
 * decide how its files run.
 */
export function madeManifests(project: Project, contents: Contents, base: string): Map<string, object> {
  const hasManifest = (folder: string): boolean => contents.has(join(folder, "package.json"));
  if (hasManifest(base)) return new Map();
  const inherited = project.manifests.nearest(base);
  if (inherited) return new Map([[base, { type: inherited.fields.type }]]);

  // Node warns of an ES module under a package.json without a `type`, which these files did not have before.
  const formats = new Map<string, Set<string>>();
  for (const file of contents.code) {
    const part = contents.partOf(file);
    const isGoverned = foldersUpFrom(dirname(file)).some(hasManifest);
    const compiled = contents.compiled.get(file);
    if (part?.isInstalled || part?.isOpened || isGoverned) continue;
    if (compiled ? compiled.format === "module" : !file.endsWith(".js")) continue;
    const folder = part?.root ?? dirname(file);
    const format = compiled?.format ?? detectFormat(file, readSource(file, Infinity));
    formats.set(folder, (formats.get(folder) ?? new Set<string>()).add(format));
  }
  const scopes = Array.from(formats, ([folder, found]): [string, object] => [
    folder,
    found.has("commonjs") ? {} : { type: "module" },
  ]);
  return new Map([[base, {}], ...scopes]);
}

/** A package.json without the absolute paths that it gives as versions. Nothing if it has none. */
export function withoutMachinePaths({ manifests }: Project, file: string): object | undefined {
  const fields = basename(file) === "package.json" ? (manifests.in(dirname(file))?.fields ?? {}) : {};
  const isMachinePath = (value: unknown): boolean =>
    typeof value === "string" && isAbsolute(value.replace(/^(file|link|portal):/, ""));
  const changed = Object.entries(fields).flatMap(([field, listed]) => {
    if (!/dependencies$/i.test(field) || !isJsonObject(listed) || !Object.values(listed).some(isMachinePath)) return [];
    const entries = Object.entries(listed).map(([name, wanted]) => [name, isMachinePath(wanted) ? "*" : wanted]);
    return [[field, Object.fromEntries(entries)]];
  });
  return changed.length > 0 ? { ...fields, ...Object.fromEntries(changed) } : undefined;
}
