// esbuild plugins that shorten the start of every command.
import { isBuiltin } from "node:module";
import { relative, resolve, sep } from "node:path";

/** Leaves the named libraries to files of their own beside the bundle. */
export const requireBeside = (names) => ({
  name: "require-beside",
  setup({ onResolve }) {
    onResolve({ filter: new RegExp(`^(${names.join("|")})$`) }, ({ path }) => ({
      path: `./${path}.cjs`,
      external: true,
    }));
  },
});

/** Leaves the source file of that name to a bundle of its own. */
export const importBeside = (name) => ({
  name: "import-beside",
  setup({ onResolve }) {
    onResolve({ filter: new RegExp(`/${name}\\.js$`) }, () => ({ path: `./${name}.js`, external: true }));
  },
});

/** Unused ones are dropped from the bundle. Calls to node:fs stay live, as tools such as Yarn's patch its functions. */
function exportsOfBuiltin(id) {
  const builtin = process.getBuiltinModule(id);
  const isLive = (name) => id.endsWith("fs") && name.endsWith("Sync") && !builtin[name]?.native;
  const exportOf = (name) =>
    `const _${name} = ${isLive(name) ? `(...args) => builtin.${name}(...args)` : `/* @__PURE__ */ pick("${name}")`}; export { _${name} as ${name} };`;
  return [
    `const builtin = /* @__PURE__ */ process.getBuiltinModule("${id}");`,
    "const pick = (name) => builtin[name];",
    "export default builtin;",
    ...Object.keys(builtin).map(exportOf),
  ].join("\n");
}

/** Importing a builtin runs all its getters, and those of node:fs load the streams. Asking for it doesn't. */
export const builtinsWithoutFacades = {
  name: "builtins-without-facades",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(node:)?[a-z_/]+$/ }, ({ path, kind }) =>
      kind === "import-statement" && isBuiltin(path) ? { path, namespace: "builtin" } : undefined,
    );
    onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({ contents: exportsOfBuiltin(path) }));
  },
};

/** esbuild makes a chunk for each set of entries that reach a file. Behind one door, these stages are one chunk. */
export const oneChunkFor = (stages) => ({
  name: "one-chunk",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /\/index\.js$/ }, ({ path, importer, resolveDir, namespace }) => {
      const stageOf = (file) => relative("src", file).split(sep).slice(0, 2).join("/");
      const crossesIn =
        namespace === "file" &&
        !stages.includes(stageOf(importer)) &&
        stages.includes(stageOf(resolve(resolveDir, path)));
      return crossesIn ? { path: "foundation", namespace: "door" } : undefined;
    });
    onLoad({ filter: /./, namespace: "door" }, () => ({
      contents: stages.map((stage) => `export * from "./${stage}/index.js";`).join("\n"),
      resolveDir: resolve("src"),
    }));
  },
});
