// Random small workspaces, side by side in one project. Each file says which it is, and each folder is a module.
import fc from "fast-check";
import { link } from "../../support/project.js";

const oneOf = (...values) => fc.constantFrom(...values);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
const some = (keys, value, maxLength = 3) =>
  fc.array(fc.tuple(oneOf(...keys), value), { minLength: 1, maxLength }).map(Object.fromEntries);

const FOLDERS = ["", "a/", "b/", "types/"];
const NAMES = ["index.js", "a.js", "a.json", "x.js", "x.cjs", "x.json", "x.d.ts", "index.d.ts"];
const files = fc.subarray(
  FOLDERS.flatMap((folder) => NAMES.map((name) => folder + name)),
  { minLength: 12 },
);

const CONDITIONS = [
  "node",
  "import",
  "require",
  "default",
  "browser",
  "types",
  "node-addons",
  "development",
  "special",
];
const PATHS = [
  "./x.js",
  "./a/x.js",
  "./b/x.cjs",
  "./b/index.js",
  "./types/x.d.ts",
  "./gone.js",
  "./a/*.js",
  "./b/*",
  "./*",
];
const INVALID = ["../x.js", "./a/../x.js"];

const targetAmong = (paths) =>
  fc.letrec((tie) => ({
    target: fc.oneof(
      { maxDepth: 2 },
      oneOf(...paths, ...paths, ...INVALID, null),
      some(CONDITIONS, tie("target"), 4),
      some(CONDITIONS, tie("target"), 4),
      fc.array(tie("target"), { maxLength: 2 }),
    ),
  })).target;

const target = targetAmong(PATHS);
const manifest = fc.record({
  exports: fc.oneof(fc.constant(undefined), target, some([".", "./x", "./x.js", "./*", "./a/*", "./*.js"], target, 4)),
  main: maybe(oneOf("x", "a", "./b/x.js", "gone.js", "a/index")),
  types: maybe(oneOf("types/x.d.ts", "b/index.d.ts", "a/x")),
  browser: maybe(oneOf("b/x.js")),
  typesVersions: maybe(oneOf({ "*": { "*": ["types/*"] } }, { "*": { x: ["b/x.d.ts"] } })),
});

const ALIAS_TARGETS = [
  "./a/*",
  "./types/*",
  "../LIB/*",
  "../LIB/b/*",
  "../LIB/types/*",
  "./b/x.js",
  "../LIB/a",
  "./gone/*",
];

const world = fc.record({
  appFiles: files,
  libFiles: files,
  packageFiles: files,
  lib: manifest,
  installed: manifest,
  /** How the name of the module leads to something in node_modules. */
  install: oneOf("link", "link", "link", "none", "release"),
  isRequired: fc.boolean(),
  described: maybe(
    oneOf({ ".": "./a/x.js" }, { "./*": "./*" }, { "./*": "./b/*" }, { ".": "./x.js", "./x": "./x.js" }),
  ),
  imports: maybe(some(["#x", "#*", "#a/*"], targetAmong([...PATHS, "LIB", "LIB/*", "PKG", "PKG/x.js"]))),
  tsconfig: maybe(
    fc.record({
      compilerOptions: fc.record({
        moduleResolution: oneOf("node10", "nodenext", "bundler"),
        allowJs: fc.boolean(),
        resolveJsonModule: fc.boolean(),
        baseUrl: maybe(oneOf(".")),
        customConditions: maybe(oneOf(["development"])),
        paths: maybe(
          some(
            ["*", "LIB", "LIB/*", "PKG", "~/*", "#x"],
            fc.array(oneOf(...ALIAS_TARGETS), { minLength: 1, maxLength: 2 }),
          ),
        ),
      }),
    }),
  ),
});

const ENDINGS = ["", "/x", "/x.js", "/x.cjs", "/a", "/a/x", "/a/x.js", "/b/", "/index.js", "/a.json"];
const SPECIFIERS = [
  ...["LIB", "PKG", "../LIB", ".", "~"].flatMap((start) => ENDINGS.map((ending) => start + ending)),
  ...["#x", "#x.js", "#a/x", "#a/x.js", "#index", "a", "b/x", "x", "PKG/../../../LIB/a/x.js", "./a/../b/x.js"],
].filter((specifier) => specifier !== ".");

/** Gives the project's files, and for each world its folder and the specifiers that its `app` imports. */
export function randomWorlds(seed, count) {
  const all = { "package.json": { private: true } };
  const worlds = fc.sample(world, { seed, numRuns: count }).map((drawn, index) => {
    const [folder, lib, pkg] = [`w${index}`, `lib${index}`, `pkg${index}`];
    const named = (value) => value && JSON.parse(JSON.stringify(value).replaceAll("LIB", lib).replaceAll("PKG", pkg));
    const lay = (root, names, isOfModules) => {
      for (const name of names) {
        const said = JSON.stringify(`${root}/${name}`);
        all[`${root}/${name}`] = name.endsWith(".json")
          ? said
          : name.endsWith(".ts")
            ? "throw 1;"
            : `module.exports = ${said};`;
      }
      for (const inner of isOfModules ? FOLDERS.slice(1) : [])
        all[`${root}/${inner}module-info.json`] = { name: `${root}/${inner}`.slice(0, -1).replaceAll("/", ".") };
    };
    const app = `${folder}/app`;
    lay(app, drawn.appFiles, true);
    lay(`${folder}/${lib}`, drawn.libFiles, true);
    lay(`${app}/node_modules/${pkg}`, drawn.packageFiles);
    const isRelease = drawn.install === "release";
    Object.assign(all, {
      [`${app}/module-info.json`]: { name: `app${index}`, requires: drawn.isRequired ? [lib] : [] },
      [`${app}/package.json`]: named({
        imports: drawn.imports,
        dependencies: { PKG: "1", LIB: isRelease ? "1" : "*" },
      }),
      [`${app}/node_modules/${pkg}/package.json`]: { name: pkg, ...drawn.installed },
      [`${folder}/${lib}/module-info.json`]: { exports: drawn.described },
      [`${folder}/${lib}/package.json`]: { name: lib, version: "2.0.0", ...drawn.lib },
    });
    if (drawn.tsconfig) all[`${app}/tsconfig.json`] = named(drawn.tsconfig);
    if (drawn.install === "link") all[`${folder}/node_modules/${lib}`] = link(`../${lib}`);
    if (isRelease) {
      lay(`${app}/node_modules/${lib}`, drawn.packageFiles);
      all[`${app}/node_modules/${lib}/package.json`] = { name: lib, version: "1.0.0", ...drawn.installed };
    }

    const specifiers = named(SPECIFIERS);
    // One import a line, for `check` to name by its number.
    const lines = (form) => specifiers.map((specifier) => form(JSON.stringify(specifier))).join("\n");
    all[`${app}/imports.mjs`] = `export default [${lines((text) => `() => import(${text}),`)}];`;
    all[`${app}/requires.cjs`] = `module.exports = [${lines((text) => `() => require(${text}),`)}];`;
    all[`${app}/typed.ts`] = lines((text) => `import ${text};`);
    return { folder, app, lib, specifiers, drawn };
  });

  all["main.mjs"] = `const outcomes = {};
for (const app of ${JSON.stringify(worlds.map(({ app }) => app))}) {
  for (const file of [app + "/imports.mjs", app + "/requires.cjs"]) {
    outcomes[file] = [];
    for (const load of (await import("./" + file)).default) {
      try {
        const loaded = await load();
        outcomes[file].push({ file: loaded.default ?? loaded });
      } catch (error) {
        outcomes[file].push({ code: error.code });
      }
    }
  }
}
console.log(JSON.stringify(outcomes));`;
  // What starts the others is not what is tested.
  all["mortise.config.json"] = { ignore: ["main.mjs"] };
  return { files: all, worlds };
}

/** The name of the module that owns a file of a world; nothing for a package's, or one that `app` may import. */
export function unreadOwnerOf({ lib, drawn }, file) {
  const [folder, top, inner, name] = file.split("/");
  if (file.includes("node_modules")) return undefined;
  if (name !== undefined) return `${folder}.${top}.${inner}`;
  return top === lib && !drawn.isRequired ? lib : undefined;
}
