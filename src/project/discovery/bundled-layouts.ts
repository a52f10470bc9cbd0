import {
  CODE_EXTENSIONS,
  exportsOfManifest,
  isDeclarationFile,
  isJavaScriptFile,
  twinsOf,
} from "../../core/descriptor/index.js";
import type { BuildLayout, ModuleExport } from "../../core/descriptor/index.js";
import { childPath, resolvePath } from "../files/index.js";
import type { ProjectFiles } from "./project-files.js";

// A bundler's settings are code, which we don't run. But a package.json that points into dist/ beside a src/ says enough.
// Only sources are looked at, so the answer is the same before a build and after it.

const OUTPUT_FOLDER = /^\.\/(dist|lib|build|out|esm?|cjs|umd)([-.]\w+)?\//;

/** The layouts that explain what the package.json at `root` exports, where the `stated` ones don't. */
export function bundledLayoutsOf(project: ProjectFiles, root: string, stated: readonly BuildLayout[]): BuildLayout[] {
  const hasSource = (path: string, layouts: readonly BuildLayout[]): boolean =>
    twinsOf(path, layouts).some((twin) => !OUTPUT_FOLDER.test(twin) && project.tree.isFile(resolvePath(root, twin)));
  // Many packages keep their sources in lib/.
  const hasSrc = project.tree.isFolder(childPath(root, "src"));
  const isOutput = (path: string): boolean => OUTPUT_FOLDER.test(path) && (hasSrc || !path.startsWith("./lib/"));

  return (exportsOfManifest(project.manifests.in(root)?.fields ?? {}) ?? []).flatMap((entry) =>
    entry.targets.flatMap(({ path }) => {
      if (
        !isOutput(path) ||
        stated.some(({ outDir }) => path.startsWith(outDir) && (path.includes("*") || hasSource(path, stated)))
      )
        return [];
      if (path.includes("*")) return hasSrc ? [mirrorOfPattern(path)] : [];
      return (
        mirrorsOf(path).find((layout) => hasSource(path, [layout])) ?? entryLayoutOf(project, root, entry, path) ?? []
      );
    }),
  );
}

/** The ways in which "./dist/esm/a.js" could mirror a source tree: "./dist/" or "./dist/esm/", for "./src/" or "./". */
function mirrorsOf(path: string): BuildLayout[] {
  const outDirs = [...path.matchAll(/(?<!^\.)\//g)].map(({ index }) => path.slice(0, index + 1));
  return ["./src/", "./"].flatMap((rootDir) => outDirs.map((outDir) => ({ rootDir, outDir, bundled: true })));
}

function mirrorOfPattern(path: string): BuildLayout {
  const [outDir] = /^\.\/[^/]+\/(([^*]*\/)?src\/|(esm?|cjs|mjs|types|commonjs)\/)?/.exec(path)!;
  return { rootDir: "./src/", outDir, bundled: true };
}

/** A bundle has any name, and is made from the source that is named like its subpath. */
function entryLayoutOf(
  { tree }: ProjectFiles,
  root: string,
  { subpath }: ModuleExport,
  path: string,
): BuildLayout | undefined {
  if (!isJavaScriptFile(path) && !isDeclarationFile(path)) return undefined;
  const stem = `./src${subpath.slice(1)}`;
  const candidates = [`${stem}/index`, stem].flatMap((each) => CODE_EXTENSIONS.map((extension) => each + extension));
  const source = candidates.find((candidate) => tree.isFile(resolvePath(root, candidate)));
  return source === undefined ? undefined : { rootDir: source, outDir: path, bundled: false };
}
