// Where `@import`, `@use` and `@forward` lead. Sass and Less look beside the file first, even without a "./".
import { basename, dirname, extname, join, resolve } from "node:path";
import { isCodeFile, isStyleFile, splitSpecifier, STYLE_EXTENSIONS } from "../../../core/descriptor/index.js";
import { judgeAccess } from "../../../core/graph/index.js";
import { relativePath } from "../../files/index.js";
import { landingOfFile } from "../landing.js";
import type { Landing } from "../landing.js";
import { isPathSpecifier } from "../specifiers.js";
import { placesOf } from "./site.js";
import type { Site } from "./site.js";

export function styleLandings(site: Site, written: string): readonly Landing[] {
  // Both marks say that a package is meant; "~/" is an alias.
  const marked = /^(pkg:|~(?!\/))/.exec(written)?.[0] ?? "";
  const specifier = written.slice(marked.length).replace(/(?!^)[?#].*$/s, "");
  if (/^([\w+.-]+:|\/\/|$)/.test(specifier)) return [];

  const isPath = isPathSpecifier(specifier);
  const beside = isPath || marked ? [] : placesOf(site, `./${specifier}`);
  const places = [...beside, ...placesOf(site, specifier), ...(marked === "~" ? placesOf(site, written) : [])];
  for (const place of places) {
    const file = sheetAt(site, place);
    if (file) return [landingOfFile(site.project, file)];
  }
  if (!isPath) return namedLandings(site, specifier);
  // One that is missing, or not built yet, is still another module's.
  return specifier.startsWith("/") ? [] : site.locator.locateAll(site.importer, specifier, "import").filter(isNoCode);
}

function isNoCode({ file }: Landing): boolean {
  return file === undefined || !isCodeFile(file);
}

/** With an extension, as a partial, and as a folder's index. The importer's own language comes first. */
function spellingsOf(path: string, importer: string): string[] {
  const partial = `${path.slice(0, path.length - basename(path).length)}_${basename(path)}`;
  if (isStyleFile(path)) return [path, partial];
  const extensions = isStyleFile(importer) ? new Set([extname(importer), ...STYLE_EXTENSIONS]) : STYLE_EXTENSIONS;
  const stems = [path, partial, `${path}/index`, `${path}/_index`];
  return stems.flatMap((stem) => [...extensions].map((extension) => stem + extension));
}

function sheetAt({ project: { tree }, importer }: Site, place: string): string | undefined {
  if (!tree.isFolder(dirname(place))) return undefined;
  for (const spelling of spellingsOf(place, importer.file)) {
    const file = tree.realFile(resolve(spelling));
    if (file) return file;
  }
  return undefined;
}

function namedLandings(site: Site, specifier: string): readonly Landing[] {
  const { project, locator, importer } = site;
  const landings = locator.locateAll(importer, specifier, "import");
  const sheets = landings.filter(({ file }) => file !== undefined && isStyleFile(file));
  const module = landings.find((landing) => landing.kind === "module");
  if (sheets.length > 0) return sheets;
  if (!module) return landings;

  const { root } = module.reference;
  const { name, subpath } = splitSpecifier(specifier);
  if (subpath === ".") {
    const fields = project.manifests.in(root)?.fields ?? {};
    const entries = [fields.sass, fields.less, fields.style, "index"].filter((entry) => typeof entry === "string");
    const file = entries.map((entry) => sheetAt(site, join(root, entry))).find(Boolean);
    if (file) return [{ ...module, path: `./${relativePath(root, file)}`, file }];
  }
  for (const spelling of subpath === "." ? [] : spellingsOf(subpath.slice(1), importer.file)) {
    const found = locator
      .locateAll(importer, name + spelling, "import")
      .filter(({ file }) => file && isStyleFile(file));
    if (found.length > 0) return found;
  }
  // The name may as well be that of a folder in Sass's load paths, which only the build knows.
  return isStyleFile(subpath) || judgeAccess(importer, module) === "allowed" ? [module] : [];
}
