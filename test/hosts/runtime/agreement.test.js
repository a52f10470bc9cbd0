// On random projects, `check` reports an import exactly when ESLint does, running it throws and bundling it fails,
// and in the same words.
import assert from "node:assert/strict";
import { test } from "node:test";
import { build } from "esbuild";
import fc from "fast-check";
import mortise from "mortise/esbuild";
import { link } from "../../support/project.js";
import { openEditor } from "../../tools/eslint/support.js";
import { register } from "./support.js";

const MODULES = ["m0", "m1", "m2", "m3"];
const TARGETS = ["index", "friend", "secret"];
const PACKAGES = ["left", "right"];
const TAGS = ["ui", "scope:a", "scope:b"];
const BUILTINS = ["os", "node:path", "node:fs/promises"];

const name = fc.constantFrom(...MODULES);

const GROUPS = ["m*", "./m1", "tag:ui", "tag:scope:*", "tag:low", "!m2", "!tag:scope:a"];
const READERS = [...GROUPS, "same:scope"];
const selectors = fc.shuffledSubarray([...READERS, "npm:left", "npm:*", "node:fs", "node:*", "!node:os"], {
  maxLength: 3,
});
const constraint = fc.record(
  {
    from: fc.shuffledSubarray(GROUPS, { minLength: 1, maxLength: 2 }),
    deny: selectors,
    allow: selectors,
    except: fc.subarray(["tests", "types"]),
  },
  { requiredKeys: ["from", "deny"] },
);

const module = fc.record({
  requires: fc.tuple(...MODULES.map(() => fc.constantFrom("none", "none", "plain", "transitive", "static", "test"))),
  packages: fc.subarray(PACKAGES),
  listsPackagesIn: fc.constantFrom("requires", "dependencies", "devDependencies"),
  builtins: fc.option(fc.subarray(["os", "path", "fs"]), { nil: undefined }),
  tags: fc.subarray(TAGS),
  friends: fc.shuffledSubarray([...MODULES, ...READERS], { maxLength: 4 }),
  deprecated: fc.option(fc.constant("use another"), { nil: undefined, freq: 2 }),
  /** What its test helper imports. */
  helper: fc.constantFrom(...MODULES, ...PACKAGES, ...BUILTINS),
  extension: fc.constantFrom("js", "ts"),
  isLinked: fc.boolean(),
});

/** Ways to name the file `target` of the module `to`, from a folder below the root. */
const SPELLINGS = {
  name: (to, target) => ({ index: to, friend: `${to}/friend`, secret: `${to}/src/secret.js` })[target],
  relative: (to, target) => `../${to}/src/${target}.js`,
  bare: (to, target) => `../${to}/src/${target}`,
  built: (to, target) => `../${to}/dist/${target}.js`,
  folder: (to) => `../${to}/src`,
  alias: (to, target) => `~/${to}/src/${target}.js`,
  private: (to) => `#${to}`,
  symlink: (to, target) => `../links/${to}/${target}.js`,
  url: (to, target, root) => new URL(`file://${encodeURI(root)}/${to}/src/${target}.js`).href,
};

/** Each gives a file's extension and its text. */
const FORMS = {
  import: (specifier) => ["js", `import ${specifier};`],
  reexport: (specifier) => ["ts", `export * from ${specifier};`],
  dynamic: (specifier) => ["mjs", `await import(${specifier});`],
  meta: (specifier) => ["js", `import.meta.resolve(${specifier});`],
  require: (specifier) => ["cjs", `require(${specifier});`],
  resolve: (specifier) => ["cts", `require.resolve(${specifier});`],
  created: (specifier) => [
    "js",
    `const require = globalThis.nodeModule.createRequire(import.meta.url);\nrequire(${specifier});`,
  ],
};

const anImport = fc.record({
  from: fc.constantFrom(...MODULES, "tools"),
  isTest: fc.boolean(),
  form: fc.constantFrom(...Object.keys(FORMS)),
  to: fc.oneof(
    { weight: 6, arbitrary: fc.tuple(fc.constantFrom(...Object.keys(SPELLINGS)), name, fc.constantFrom(...TARGETS)) },
    { weight: 1, arbitrary: fc.constant("./test/helper.js") },
    { weight: 2, arbitrary: fc.constantFrom(...PACKAGES, ...BUILTINS, "../tools/loose.js", "mortise") },
  ),
});

function filesOfModule(own, index, described) {
  const { requires, packages, listsPackagesIn, builtins, tags, friends, deprecated, helper, extension, isLinked } =
    described;
  const modules = requires.flatMap((kind, other) => {
    // Only a test requirement may point forward: any other could close a loop.
    if (kind === "none" || other === index || (other > index && kind !== "test")) return [];
    return kind === "plain" ? MODULES[other] : { module: MODULES[other], [kind]: true };
  });
  const inDescriptor = listsPackagesIn === "requires";
  return {
    [`${own}/module-info.json`]: {
      requires: [...modules, ...(inDescriptor ? packages : [])],
      exports: { ".": "./src/index.js", "./friend": { path: "./src/friend.js", to: friends } },
      builtins,
      tags,
      deprecated,
    },
    // Its import is never run, so that only the way to it can be refused.
    [`${own}/test/helper.js`]: `export const load = () => import("${helper}");`,
    [`${own}/package.json`]: {
      name: own,
      type: "module",
      imports: Object.fromEntries(MODULES.map((each) => [`#${each}`, each])),
      ...(!inDescriptor && { [listsPackagesIn]: Object.fromEntries(packages.map((each) => [each, "*"])) }),
    },
    [`${own}/tsconfig.json`]: { extends: "../tsconfig.json", compilerOptions: { rootDir: "src", outDir: "dist" } },
    ...Object.fromEntries(TARGETS.map((target) => [`${own}/src/${target}.${extension}`, "export const value = 1;"])),
    [`links/${own}`]: link(`../${own}/src`),
    ...(isLinked && { [`node_modules/${own}`]: link(`../${own}`) }),
  };
}

const DRIVER = `import { moduleOf } from "mortise";
globalThis.nodeModule = process.getBuiltinModule("module");
const thrown = {};
for (const file of JSON.parse(process.argv[2])) {
  const [folder, name] = file.split("/");
  const loading = folder === "tools" ? import("./" + file) : moduleOf(file).import("./" + name);
  await loading.catch((error) => (thrown[file] = [error.code, error.message]));
}
console.log(JSON.stringify(thrown));`;

/** esbuild follows only these forms, and finds nothing for a URL, an unbuilt file or "#name" of an unlinked module. */
const isBundled = ({ form, to }) =>
  ["import", "reexport", "dynamic", "require"].includes(form) &&
  !["url", "built", "private"].includes(to[0]) &&
  to !== "mortise";

/** What esbuild refuses in these files, as `check` words it. */
async function refusedByEsbuild({ root }, files) {
  const options = { bundle: true, platform: "node", format: "esm", outdir: "out", write: false, logLevel: "silent" };
  const built = build({ ...options, absWorkingDir: root, entryPoints: files, plugins: [mortise()] });
  const { errors } = await built.catch((failure) => failure);
  return errors.map(({ text }) => text).filter((text) => !/^ {2}\S+helper\.js:/m.test(text));
}

test("check reports an import exactly when ESLint does, running it throws and bundling it fails", async (t) => {
  const seen = { allowed: 0, "not-readable": 0, "not-exported": 0, forbidden: 0 };
  const projects = fc.tuple(
    fc.tuple(...MODULES.map(() => module)),
    fc.array(anImport, { minLength: 80, maxLength: 80 }),
    fc.array(constraint, { minLength: 1, maxLength: 2 }),
  );

  for (const [modules, imports, constraints] of fc.sample(projects, {
    seed: 2,
    numRuns: Number(process.env.RUNS ?? 5),
  })) {
    const project = openEditor(
      t,
      {
        "package.json": { type: "module", imports: Object.fromEntries(MODULES.map((each) => [`#${each}`, each])) },
        "tsconfig.json": { compilerOptions: { paths: { "~/*": ["./*"] } } },
        "mortise.config.json": { tags: { low: ["m0", "./m1"] }, constraints },
        "tools/loose.js": "",
        "tools/test/helper.js": "",
        "driver.js": DRIVER,
        ...Object.fromEntries(
          PACKAGES.map((each) => [`node_modules/${each}/package.json`, { name: each, main: "index.js" }]),
        ),
        ...Object.fromEntries(PACKAGES.map((each) => [`node_modules/${each}/index.js`, ""])),
        ...Object.assign({}, ...modules.map((each, index) => filesOfModule(MODULES[index], index, each))),
      },
      { config: { files: ["**/*.cts"] } },
    );
    const files = imports.map(({ from, isTest, form, to }, index) => {
      const specifier = Array.isArray(to) ? SPELLINGS[to[0]](to[1], to[2], project.root) : to;
      const [extension, text] = FORMS[form](JSON.stringify(specifier));
      const file = `${from}/i${index}${isTest ? ".test" : ""}.${extension}`;
      project.write({ [file]: text });
      return file;
    });

    const errors = project
      .check("--no-cache")
      .diagnostics.filter(({ severity, file }) => severity === "error" && !file.endsWith("helper.js"));
    const reported = errors.map(({ code, message, hint, file, line, column }) => [
      file,
      [code, `${message}\n  ${file}:${line}:${column}\n  hint: ${hint}`],
    ]);
    const { stdout, stderr } = project.node(["--import", register, "driver.js", JSON.stringify(files)]);
    assert.equal(stderr, "");
    assert.deepEqual(JSON.parse(stdout), Object.fromEntries(reported));

    // ESLint is slow, and shares all but its reporting with `check`.
    if (seen.allowed === 0) await project.agreed();
    const bundled = files.filter((_, index) => isBundled(imports[index]));
    assert.deepEqual(
      (await refusedByEsbuild(project, bundled)).sort(),
      reported.flatMap(([file, [code, text]]) => (bundled.includes(file) ? `error[${code}] ${text}` : [])).sort(),
    );

    seen.allowed += files.length - errors.length;
    for (const { code } of errors) seen[code]++;
  }
  assert.ok(
    Object.values(seen).every((count) => count > 20),
    JSON.stringify(seen),
  );
});
