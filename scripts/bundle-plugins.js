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

/** Importing a builtin runs all its getters, and those of node:fs load the streams. Asking for it doesn't. */
export const builtinsWithoutFacades = {
  name: "builtins-without-facades",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(node:)?[a-z_/]+$/ }, ({ path, kind }) =>
      kind === "import-statement" && isBuiltin(path) ? { path, namespace: "builtin" } : undefined,
    );
    onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule(${JSON.stringify(path)});`,
    }));
  },
};

/** esbuild makes a chunk for each set of entries that reach a file. Behind one door, these stages are one chunk. */
export const oneChunkFor = (stages) => ({
  name: "one-chunk",
  setup({ onResolve, onLoad }) {
    onResolve(
      { filter: new RegExp(`/(${stages.join("|")})/index\\.js$`) },
      ({ path, importer, resolveDir, namespace }) => {
        const stageOf = (file) => relative("src", file).split(sep)[0];
        const crossesIn =
          namespace === "file" &&
          !stages.includes(stageOf(importer)) &&
          stages.includes(stageOf(resolve(resolveDir, path)));
        return crossesIn ? { path: "foundation", namespace: "door" } : undefined;
      },
    );
    onLoad({ filter: /./, namespace: "door" }, () => ({
      contents: stages.map((stage) => `export * from "./${stage}/index.js";`).join("\n"),
      resolveDir: resolve("src"),
    }));
  },
});
