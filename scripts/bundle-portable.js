// Bundles src/portable.ts, which is what "mortise" is to bundlers, Jest and runtimes other than Node.
import { build } from "esbuild";

const common = {
  bundle: true,
  platform: "neutral",
  mainFields: ["module", "main"],
  target: "es2022",
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
};

// The resolver weighs forty times the rest. In a file of its own, a bundler drops it unless it is imported.
const RESOLVER_EXPORTS = ["Configuration", "ModuleFinder"];

/** `require` can't drop anything, so there it is loaded on first use, in a way that bundlers don't follow. */
const LAZY_RESOLVER = `module.exports = {
${RESOLVER_EXPORTS.map((name) => `get ${name}() { return loadResolver().${name}; },`).join("\n")}
};`;
const LOAD_RESOLVER = 'const loadResolver = () => Reflect.get(module, "require").call(module, "./resolver.cjs");';

const resolverApart = (format) => ({
  name: "resolver-apart",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\.\/core\/graph\/index\.js$/ }, () =>
      format === "esm" ? { path: "./resolver.js", external: true } : { path: "resolver", namespace: "lazy" },
    );
    onLoad({ filter: /./, namespace: "lazy" }, () => ({ contents: LAZY_RESOLVER }));
  },
});

/** Gives the files that went in. */
export async function bundlePortable(folder) {
  const entry = (file, format, options) =>
    build({
      ...common,
      entryPoints: ["src/portable.ts"],
      outfile: `${folder}/${file}`,
      format,
      plugins: [resolverApart(format)],
      ...options,
    });
  // Some bundlers warn of import.meta and of a computed import(), even in code that they drop.
  const withoutUrl = { define: { "import.meta.url": '""' }, minifySyntax: true };
  const stdin = { contents: `export { ${RESOLVER_EXPORTS} } from "./src/core/graph/index.js";`, resolveDir: "." };

  const builds = await Promise.all([
    entry("index.js", "esm", withoutUrl),
    entry("node.js", "esm"),
    entry("index.cjs", "cjs", { ...withoutUrl, banner: { js: `"use strict";\n${LOAD_RESOLVER}` } }),
    build({ ...common, stdin, format: "esm", outfile: `${folder}/resolver.js` }),
    build({ ...common, stdin, format: "cjs", outfile: `${folder}/resolver.cjs` }),
  ]);
  return builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}
