import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { createProject, link } from "../../support/project.js";
import { workspace } from "../../tools/check/workspace.js";
import { installed, manifest, paths, sideBySide } from "./side-by-side.js";

const [HIDDEN, UNREAD, MISSING, UNOWNED] = ["not-exported", "not-readable", "unresolved-import", "unowned-import"];
const native = manifest({ dependencies: { "react-native": "1" } });
const generated = { ".gitignore": "generated\ndist\n.nuxt\n.react-router\n" };
const libPackage = (fields) => ({ "lib/package.json": { name: "LIB", version: "2.0.0", ...fields } });

/** Each case has the findings for each import of app/a.ts, and the other files. `file` names another importer. */
const cases = {
  "platform files": [
    {
      "./Own": [],
      "./icon.png": [],
      "./parts": [],
      "../lib/src/Sheet": [HIDDEN],
      "../lib/src": [],
      "./None": [MISSING],
    },
    {
      ...native,
      ...Object.fromEntries(
        [
          "app/Own.ios.tsx",
          "app/icon@2x.png",
          "app/parts/index.native.js",
          "lib/src/Sheet.android.js",
          "lib/src/index.ios.ts",
        ].map((it) => [it, ""]),
      ),
    },
  ],
  "platform files of a package that doesn't list React Native": [{ "./Own": [] }, { "app/Own.ios.tsx": "" }],
  moduleSuffixes: [
    { "./own.js": [], "../lib/src/sheet": [HIDDEN] },
    {
      "tsconfig.json": { compilerOptions: { moduleSuffixes: ["_web", ""] } },
      "app/own_web.ts": "",
      "lib/src/sheet_web.ts": "",
    },
  ],
  "files that are not generated yet": [
    {
      "./generated/a.json": [],
      "./generated": [],
      "../lib/src/generated/client.js": [HIDDEN],
      "@gen/a": [],
      "../generated/a.js": [UNOWNED],
    },
    { ...generated, "tsconfig.json": paths({ "@gen/*": ["./generated/*"] }) },
  ],
  "a file that its generator has not made": [
    { "./generated/b.js": [MISSING] },
    { ...generated, "app/generated/a.ts": "" },
  ],
  "an ignored extension makes nothing generated": [
    { "./gone.js": [MISSING], "./a.gen": [], "./a.css": [] },
    { ".gitignore": "*.js\n*.gen.ts\n*.css\n" },
  ],
  "generated JavaScript beside a file that is kept": [
    { "./made.js": [] },
    { ".gitignore": "/app/*.js\n!a.js\n" },
    "a.js",
  ],
  "an export that is not generated yet": [
    { "LIB/client": [], "../lib/src/generated/client": [] },
    { ...generated, "lib/module-info.json": { name: "LIB", exports: { "./client": "./src/generated/client.ts" } } },
  ],
  "types that a router generates": [
    { "type ./+types/a": [], "./gone": [MISSING] },
    { ...generated, "app/tsconfig.json": { compilerOptions: { rootDirs: [".", "./.react-router/types"] } } },
  ],
  "a missing file in another module": [
    { "../lib/src/gone.js": [HIDDEN], "../other/gone": [UNREAD], "@other/gone": [UNREAD], "@own/gone": [MISSING] },
    { "tsconfig.json": paths({ "@other/*": ["./other/*"], "@own/*": ["./app/*"] }) },
  ],
  "a missing file under baseUrl": [
    { "other/gone": [UNREAD], "app/gone": [MISSING], "generated/client": [], unlisted: [MISSING] },
    { ...generated, "tsconfig.json": { compilerOptions: { baseUrl: "." } } },
  ],
  "what pnpm hoists when it is set to": [
    { "@deep/dependency": [UNREAD], absent: [MISSING] },
    {
      "package.json": {},
      ".npmrc": "node-linker=hoisted\n",
      "pnpm-lock.yaml": "packages:\n  '@deep/dependency@1.0.0':\n",
    },
  ],
  "a release under an alias, although it is a module": [
    { old: [] },
    {
      ...manifest({ dependencies: { old: "npm:LIB@1" } }),
      ...installed("app", "old", "", { name: "LIB" }),
      "app/node_modules/old/module-info.json": {},
    },
  ],
  "the wrong case": [
    {
      "../Lib/Src/Secret.js": [HIDDEN],
      "../Other": [UNREAD],
      "../Lib/src/index.js": [MISSING],
      "./Own.js": [MISSING],
      "Other/index": [UNREAD],
    },
    { "app/own.ts": "", "tsconfig.json": { compilerOptions: { baseUrl: "." } } },
  ],
  "the wrong case in a name or subpath": [
    { "LIB/Internal/a.js": [HIDDEN], Unread: [UNREAD] },
    {
      ...libPackage({ exports: { "./*": "./src/*", "./internal/*": null } }),
      "lib/module-info.json": {},
      "lib/src/internal/a.js": "",
      ...installed(".", "unread", ""),
    },
  ],
  "an alias into a dist in no module, built or not": [
    { OTHER: [UNREAD], LIB: [] },
    {
      ...generated,
      "tsconfig.json": paths({ OTHER: ["./dist/other"], LIB: ["./dist/lib"] }),
      "dist/other/index.js": "",
    },
  ],
  "aliases to declarations": [
    { LIB: [], untyped: [], "LIB/src/secret.ts": [HIDDEN], "#imports": [] },
    {
      ...generated,
      ...manifest({ dependencies: { untyped: "1" } }),
      "tsconfig.json": paths({ LIB: ["./lib/types"], "*": ["./stubs/*"], "#imports": ["./.nuxt/imports"] }),
      ...Object.fromEntries(
        ["lib/types/index", "stubs/untyped", "stubs/LIB/src/secret", ".nuxt/imports"].map((it) => [`${it}.d.ts`, ""]),
      ),
    },
  ],
  "an alias with a builtin's name is both": [
    { domain: [UNREAD], constants: [UNREAD] },
    {
      "app/module-info.json": { name: "APP", builtins: ["domain"] },
      "tsconfig.json": paths({ domain: ["./other"], constants: ["./app/constants.ts"] }),
      "app/constants.ts": "",
    },
  ],
  "for a bundler it is only the alias": [
    { constants: [] },
    {
      "app/module-info.json": { name: "APP", builtins: [] },
      "app/tsconfig.json": { compilerOptions: { baseUrl: ".", moduleResolution: "bundler" } },
      "app/constants.ts": "",
    },
  ],
  "baseUrl doesn't make a package a JSON file": [
    { typedoc: [] },
    {
      ...manifest({ dependencies: { typedoc: "1" } }),
      "tsconfig.json": { compilerOptions: { baseUrl: "." } },
      "typedoc.json": {},
    },
  ],
  "tsconfig.app.json": [
    { "@hidden": [HIDDEN] },
    {
      "app/tsconfig.json": {},
      "app/tsconfig.app.json": paths({ "@hidden": ["../lib/src/secret.ts"] }, { include: ["*.ts"] }),
    },
  ],
  "tsconfig.base.json alone": [
    { "@hidden": [HIDDEN] },
    { "tsconfig.base.json": paths({ "@hidden": ["./lib/src/secret.ts"] }) },
  ],
  "a tsconfig that includes files outside its folder": [
    { "@hidden": [HIDDEN] },
    { "build/tsconfig.json": paths({ "@hidden": ["../lib/src/secret.ts"] }, { include: ["../app"] }) },
  ],
  "a tsconfig that doesn't include the file is the last resort": [
    { LIB: [], "@hidden": [HIDDEN] },
    {
      "tsconfig.json": paths(
        { LIB: ["./lib/src/secret.ts"], "@hidden": ["./lib/src/secret.ts"] },
        { include: ["lib"] },
      ),
    },
  ],
  "JavaScript is not included without allowJs": [
    { LIB: [] },
    { "tsconfig.json": paths({ LIB: ["./lib/src/secret.ts"] }) },
    "a.js",
  ],
  "a framework's own aliases": [
    { "$lib/x": [UNREAD], "type ./$types": [] },
    {
      ".gitignore": ".svelte-kit\n",
      "package.json": { devDependencies: { "@sveltejs/kit": "2" } },
      "src/lib/module-info.json": { name: "APP.kit" },
      "src/lib/x.ts": "",
    },
  ],
  "declared modules": [
    { "shell/Nav": [], "virtual:a/b": [], "./gone.svg": [MISSING], elsewhere: [MISSING] },
    {
      "app/env.d.ts": 'declare module "shell/Nav" {}\ndeclare module "virtual:*";\ndeclare module "*.svg";',
      "other/env.d.ts": 'declare module "elsewhere";',
    },
  ],
  "what other runtimes bring": [
    { "bun:test": [], "cloudflare:workers": [], "jsr:@std/path": [], "made:up": [MISSING] },
  ],
  "a path into node_modules before an install": [
    { "../node_modules/kit/a.css": [], "../node_modules/unlisted/a.css": [MISSING] },
    manifest({ dependencies: { kit: "2" } }),
  ],
  "every branch of a #import": [
    { "#a": [UNREAD, HIDDEN] },
    manifest({ imports: { "#a": { node: "LIB", browser: "OTHER", worker: "LIB/src/secret.ts" } } }),
  ],
  "what package.json maps for a browser": [
    { "./socket.js": [UNREAD], ws: [HIDDEN] },
    {
      ...manifest({
        dependencies: { ws: "8" },
        browser: { "./socket.js": "OTHER", ws: "LIB/src/secret.ts", fs: false },
      }),
      "app/socket.ts": "",
    },
  ],
  "a file that Node finds under a name that a pattern matches": [
    { "LIB/index.ts": [], "LIB/private.js": [HIDDEN] },
    { ...libPackage(), "lib/module-info.json": { exports: { "./*": "./src/*" } }, "lib/private.js": "" },
  ],
  "a way out of a package": [
    { "kit/../../../lib/src/secret.ts": [HIDDEN] },
    { ...manifest({ dependencies: { kit: "1" } }), ...installed("app", "kit", "") },
  ],
  "a pattern with no source behind it": [
    { "LIB/secret": [], "LIB/gone": [MISSING] },
    {
      ...libPackage({ exports: { "./*": "./dist/*.js" } }),
      "lib/module-info.json": {},
      "lib/tsconfig.json": { compilerOptions: { rootDir: "src", outDir: "dist" } },
    },
  ],
  "the entry points of an Angular library": [
    { LIB: [], "LIB/testing": [], "LIB/src/secret": [HIDDEN] },
    {
      ...libPackage(),
      "lib/module-info.json": {},
      "lib/ng-package.json": { lib: { entryFile: "src/public-api.ts" } },
      "lib/src/public-api.ts": "",
      "lib/testing/ng-package.json": {},
      "lib/testing/src/public_api.ts": "",
    },
  ],
  "a linked package whose name no descriptor can require": [
    { $tools: [] },
    { "package.json": { devDependencies: { $tools: "link:./tools" } }, "tools/index.js": "" },
    "a.test.js",
  ],
  ...Object.fromEntries(
    Object.entries({
      "workspace:*": [HIDDEN],
      "^2.0.0": [HIDDEN],
      "*": [HIDDEN],
      "^1.0.0": [],
      "npm:LIB@2.0.0": [],
      "github:shop/lib": [],
      "file:./lib.tgz": [],
    }).map(([wanted, found]) => [
      `a dependency on a workspace package by ${wanted}`,
      [{ "LIB/src/secret": found }, { ...libPackage(), ...manifest({ dependencies: { LIB: wanted } }) }],
    ]),
  ),
  "a nested project with its own lock file": [
    { "LIB/src/secret": [] },
    { ...libPackage(), ...manifest({ dependencies: { LIB: "^2.0.0" } }), "app/yarn.lock": "" },
  ],
  "what is installed goes before the range": [
    { "LIB/src/secret": [HIDDEN] },
    { ...libPackage(), ...manifest({ dependencies: { LIB: "^1.0.0" } }), "node_modules/LIB": link("../lib") },
  ],
};

test("imports land where the project's tools put them", async (t) => {
  const line = (key) => (key.startsWith("type ") ? `import type {} from "${key.slice(5)}";` : `import "${key}";`);
  const all = Object.entries(cases);
  const files = all.map(([, [imports, more, file = "a.ts"]]) => ({
    ...more,
    [`app/${file}`]: Object.keys(imports).map(line).join("\n"),
  }));
  const { diagnostics } = createProject(t, sideBySide(files)).check("--no-cache");
  for (const [index, [name, [imports]]] of all.entries()) {
    await t.test(name, () => {
      const own = diagnostics.filter(
        ({ file, code }) => file.startsWith(`case${index}/`) && code !== "unused-requires",
      );
      const found = Object.fromEntries(Object.keys(imports).map((key) => [key, []]));
      for (const { file, line, code } of own)
        (found[/\/a\.[\w.]+$/.test(file) ? Object.keys(imports)[line - 1] : file] ??= []).push(code);
      const sorted = (codes) => Object.entries(codes).map(([key, list]) => [key, list.toSorted()]);
      assert.deepEqual(sorted(found), sorted(imports), JSON.stringify(own, null, 1));
    });
  }
});

test("what depends on the root: a git worktree, pnpm's linking, and a dist that mirrors the modules", (t) => {
  const project = workspace(t, {
    ".git": "gitdir: node_modules/.main/worktrees/next\n",
    "node_modules/.main/worktrees/next/commondir": "../..\n",
    "node_modules/.main/info/exclude": "scratch.js\ndist\n",
    "app/scratch.js": 'import "other";',
    "tsconfig.json": paths({ "@built/other": ["./dist/other"] }),
    "app/built.ts": 'import "@built/other";',
    "pnpm-workspace.yaml": "packages: ['*']\n",
    "lib/package.json": { name: "lib", version: "1.0.0" },
    "app/package.json": { dependencies: { lib: "^1.0.0" } },
    "app/deep.ts": 'import "lib/src/secret";',
  });
  assert.deepEqual(project.check().found, ["not-readable app/built.ts"]);
  project.write({ ".npmrc": "link-workspace-packages=true\n" });
  assert.deepEqual(project.check().found, ["not-readable app/built.ts", "not-exported app/deep.ts"]);
});

test("a worktree inside the repository is another checkout, and has the repository's local ignores", (t) => {
  const project = workspace(t, { "app/a.ts": 'import "./Own";', "app/Own.ios.ts": "" });
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], {
      cwd: project.root,
      timeout: 60_000,
    });
  git("init", "--quiet");
  git("add", ".");
  git("commit", "--quiet", "--message", "Start");
  git("worktree", "add", "--quiet", "trees/next");
  project.write({ ".git/info/exclude": "scratch.js\n", "trees/next/app/scratch.js": 'import "other";' });
  // Without React Native, a platform's file is a file like any other.
  assert.deepEqual(project.check().found, ["unresolved-import app/a.ts"]);
  assert.deepEqual(project.check("--root", "trees/next").found, ["unresolved-import app/a.ts"]);
});

test("a requirement that an unresolved import may need is not unused", (t) => {
  const specifiers = ["../lib/src/gone.js", "../Lib/src/index.js", "@/bundlers/alias", "./gone.js", "unlisted"];
  const project = createProject(t, sideBySide(specifiers.map((it) => ({ "app/a.ts": `import "${it}";` }))));
  assert.deepEqual(
    project.check().found.filter((found) => found.startsWith("unused-requires")),
    [3, 4].map((index) => `unused-requires case${index}/app/module-info.json`),
  );
});
