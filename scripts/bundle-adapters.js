// Builds the entries for bundlers and test runners, and the runtime that they put in a bundle.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { isolatedDeclarationSync } from "oxc-transform";

const FOLDER = "src/hosts/bundlers";

/** The public entries, with the name and the type of each one's default export. */
const ADAPTERS = {
  vite: ["mortise", "RollupAdapter"],
  rollup: ["mortise", "RollupAdapter"],
  esbuild: ["mortise", "EsbuildAdapter"],
  webpack: ["mortise", "WebpackAdapter"],
  next: ["withMortise", "ConfigAdapter"],
  jest: ["withMortise", "ConfigAdapter"],
};

/** What the adapters have a tool load by its path. */
const HELPERS = {
  "turbopack-loader": "next/turbopack-loader.ts",
  "jest-resolver": "jest/resolver.ts",
  "jest-transformer": "jest/transformer.ts",
};

// Members that only the kernel and its host use, and that a page's minifier couldn't know to be private.
const mangleProps = new RegExp(
  `^(${`scope home host provision bindingOf lifetime current cleanups dependents madeFrom instanceFor obtain isInUse
    isBeingMade contextWith publish labelOf importOwn onUndeclaredUse ownLayer readiness readinessOf deferFirst isClosed
    hasWork consumer waiters creation shutDown beginToClose hasBegunToClose hasCrashed remote unexcused replacementOf
    beforeStart successor deadline detach suggest`.replace(/\s+/g, "|")})$`,
);

/** `esModules` are the options of the main build. Gives the files that went in. */
export async function bundleAdapters(esModules) {
  const sources = {
    ...Object.fromEntries(Object.keys(ADAPTERS).map((name) => [name, `${name}/index.ts`])),
    ...HELPERS,
  };
  const inFolder = (entries) => Object.entries(entries).map(([out, file]) => ({ out, in: `${FOLDER}/${file}` }));
  const { outdir } = esModules;
  const standalone = {
    outdir,
    bundle: true,
    target: "es2022",
    legalComments: "none",
    metafile: true,
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  };

  const results = await Promise.all([
    // A build of their own keeps the commands' chunks few.
    build({ ...esModules, entryPoints: inFolder(sources), splitting: true, chunkNames: "adapters-[hash]" }),
    build({
      ...standalone,
      entryPoints: inFolder({ "bundle-runtime": "runtime/index.ts" }),
      format: "esm",
      mangleProps,
    }),
    build({
      ...standalone,
      entryPoints: inFolder({ "vitest-setup": "vite/vitest-setup.ts" }),
      external: ["mortise", "vitest"],
      format: "esm",
    }),
    build({
      ...standalone,
      entryPoints: inFolder({
        "jest-runtime": "jest/runtime.ts",
        "jest-setup": "jest/setup.ts",
        "webpack-loader": "webpack/loader.ts",
      }),
      external: ["mortise", "@jest/globals"],
      platform: "node",
      outExtension: { ".js": ".cjs" },
      // Where mortise is linked, it lies outside of node_modules.
      banner: { js: "/* istanbul ignore file */" },
    }),
  ]);

  // `require` gives the function itself, and `.default` is there for compiled imports.
  for (const name of Object.keys(sources)) {
    const source = `const { default: value } = require("./${name}.js");\nmodule.exports = Object.assign(value, { default: value });\n`;
    writeFileSync(`${outdir}/${name}.cjs`, source);
  }
  writeDeclarations(outdir);
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

function writeDeclarations(outdir) {
  const file = `${FOLDER}/public-types.ts`;
  writeFileSync(`${outdir}/adapters.d.cts`, isolatedDeclarationSync(file, readFileSync(file, "utf8")).code);
  for (const [entry, [name, type]] of Object.entries(ADAPTERS)) {
    const head = `import type * as types from "./adapters.cjs";\n\n`;
    const options = "type Options = types.Options;";
    writeFileSync(
      `${outdir}/${entry}.d.ts`,
      `${head}export ${options}\ndeclare const ${name}: types.${type};\nexport default ${name};\n`,
    );
    writeFileSync(
      `${outdir}/${entry}.d.cts`,
      `${head}declare namespace ${name} {\n  ${options}\n}\n` +
        `declare const ${name}: types.${type} & { default: types.${type} };\nexport = ${name};\n`,
    );
  }
}
