// Which files tsc is run on together, and with what options.
import { dirname, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { codeExtensionOf, isDeclarationFile } from "../../core/descriptor/index.js";
import { MortiseError } from "../../core/diagnostics/index.js";
import type { Project, Tsconfig } from "../../project/discovery/index.js";
import { foldersUpFrom } from "../../project/files/index.js";
import { isPathSpecifier, type ImportLocator } from "../../project/imports/index.js";
import { findTypeScript, OUTPUT_OPTIONS, type InstalledTypeScript } from "../../project/syntax/index.js";
import type { CheckedFile, Checker } from "../check/index.js";

export interface TypeProgram {
  readonly root: string;
  /** What a message calls it. */
  readonly name: string;
  readonly typescript: InstalledTypeScript;
  /** As in a tsconfig's JSON, with absolute paths. */
  readonly compilerOptions: Readonly<Record<string, unknown>>;
  readonly files: ReadonlySet<string>;
}

type Paths = Record<string, readonly string[]>;

const WITHOUT_TSCONFIG = {
  strict: true,
  target: "esnext",
  module: "esnext",
  moduleResolution: "bundler",
  jsx: "preserve",
};
const OWN_TYPES = fileURLToPath(new URL("./index.d.ts", import.meta.url));

/**
 * Programs that hold each of `files` once. Tsconfigs that say the same share one, as each costs a run of tsc.
 * With `allowJs` they read JavaScript, whatever the tsconfig says.
 */
export function programsFor(
  checker: Checker,
  locator: ImportLocator,
  files: readonly string[],
  allowJs: boolean,
): TypeProgram[] {
  const { project } = checker.graph;
  const byOptions = new Map<string, TypeProgram & { files: Set<string> }>();
  const byTsconfig = new Map<Tsconfig | undefined, TypeProgram & { files: Set<string> }>();
  for (const file of files) {
    const tsconfig = project.tsconfigs.of(file);
    if (!byTsconfig.has(tsconfig)) {
      const program = { ...programOf(project, tsconfig), files: new Set<string>() };
      const key = JSON.stringify([program.typescript, program.compilerOptions]);
      if (!byOptions.has(key)) byOptions.set(key, program);
      byTsconfig.set(tsconfig, byOptions.get(key)!);
    }
    byTsconfig.get(tsconfig)!.files.add(file);
  }

  const checked = [...checker.files.values()];
  const everywhere = pathsOfImports(checked, locator);
  return Array.from(byOptions.values(), (program) => {
    const own = checked.filter(({ importer }) => byTsconfig.get(project.tsconfigs.of(importer.file)) === program);
    // Nothing imports the files that declare globals.
    for (const { importer } of own) if (isDeclarationFile(importer.file)) program.files.add(importer.file);
    const paths = {
      mortise: [OWN_TYPES],
      ...(program.compilerOptions.paths as Paths),
      ...everywhere,
      ...pathsOfImports(own, locator),
    };
    return { ...program, compilerOptions: { ...program.compilerOptions, paths, ...(allowJs && { allowJs }) } };
  });
}

/** Tells tsc where `check` has found each name and alias to lead, so that it needs no workspace or build. */
function pathsOfImports(files: readonly CheckedFile[], locator: ImportLocator): Paths {
  const paths: Paths = Object.create(null);
  for (const { importer, imports } of files) {
    for (const { scanned, landing } of imports) {
      const { specifier } = scanned;
      // "#imports", and what is installed, tsc finds better by itself.
      if (specifier in paths || isPathSpecifier(specifier) || /^#|\*|^mortise$/.test(specifier)) continue;
      if (landing?.kind !== "module" && landing?.kind !== "unowned") continue;
      const { file } = locator.locate(importer, specifier, "types");
      if (file !== undefined && codeExtensionOf(file) && !file.includes(`${sep}node_modules${sep}`))
        paths[specifier] = [file];
    }
  }
  return paths;
}

function programOf(project: Project, tsconfig: Tsconfig | undefined): Omit<TypeProgram, "files"> {
  const folder = tsconfig ? dirname(tsconfig.file) : project.root;
  const name = tsconfig ? project.label(tsconfig.file) : "the files without a tsconfig";
  const typescript = findTypeScript(project, folder);
  if (!typescript || !(typescript.major >= 5)) {
    const found = typescript ? `has ${typescript.version}` : "has none installed";
    throw new MortiseError("usage", `check --types needs TypeScript 5 or later, and the project ${found}`, {
      hint: "run `npm install --save-dev typescript`",
    });
  }

  const written = Object.entries(tsconfig?.compilerOptions ?? WITHOUT_TSCONFIG);
  const options = Object.fromEntries(written.filter(([option]) => !OUTPUT_OPTIONS.test(option)));
  const { baseUrl, paths = [], rootDirs } = tsconfig ?? {};
  const compilerOptions = {
    ...options,
    baseUrl: undefined,
    paths: { ...(baseUrl && { "*": [join(baseUrl, "*")] }), ...Object.fromEntries(paths) },
    rootDirs: rootDirs?.length ? rootDirs : undefined,
    typeRoots: typeRootsOf(project, folder, options),
    skipLibCheck: true,
    strictFunctionTypes: true,
    noUnusedLocals: false,
    noCheck: undefined,
  };
  return { root: project.root, name, typescript, compilerOptions };
}

/** tsc looks for types from the tsconfig's folder upward, and the one that it is given lies elsewhere. */
function typeRootsOf({ tree }: Project, folder: string, { typeRoots, types }: Record<string, unknown>): string[] {
  const stores = foldersUpFrom(folder).map((each) => join(each, "node_modules"));
  const roots = Array.isArray(typeRoots)
    ? typeRoots.map((root) => resolve(folder, String(root)))
    : stores.map((store) => join(store, "@types"));
  // A name in "types" may also be that of a package, or a path.
  const isListed = Array.isArray(types) && !types.includes("*");
  const others = isListed ? [...stores, ...(types.some((each) => /^\./.test(each)) ? [folder] : [])] : [];
  return [...roots, ...others].filter((root) => tree.isFolder(root));
}
