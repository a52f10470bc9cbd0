import { link } from "../../support/project.js";
import { checkCases } from "./workspace.js";

const importing = (...specifiers) => ({
  "app/a.ts": specifiers.map((specifier) => `import "${specifier}";\n`).join(""),
});
const options = (compilerOptions, more) => ({ compilerOptions, ...more });
const hidden = (line) => `not-exported app/a.ts:${line}`;
const unread = (line) => `not-readable app/a.ts:${line}`;
const libPackage = (fields) => ({ "lib/module-info.json": {}, "lib/package.json": { name: "lib", ...fields } });

checkCases({
  "an export is open however it is spelled": [
    importing("lib", "../lib/src/index.js", "../lib/src/index.ts", "../lib/src", "../lib/src/", "lib/src/index"),
  ],
  "an internal file is closed however it is spelled": [
    {
      ...importing(
        "../lib/src/secret.js",
        "../lib/src/secret",
        "lib/src/secret",
        "../lib/src/secre%74.js",
        "../lib/src/secret.ts?raw",
        "./linked.ts",
        "raw!../lib/src/secret",
      ),
      "app/linked.ts": link("../lib/src/secret.ts"),
    },
    ...[1, 2, 3, 4, 5, 6, 7].map(hidden),
  ],
  "a subpath that leads nowhere": [importing("lib/nothing", "other/nothing"), hidden(1), unread(2)],
  "an asset": [
    { ...importing("../lib/logo.svg?url", "./own.css"), "lib/logo.svg": "<svg/>", "app/own.css": "" },
    hidden(1),
  ],
  "a pattern, and a more specific key that narrows it": [
    {
      ...importing("lib/index", "../lib/src/index.js", "lib/secret", "../lib/src/secret.js", "lib/absent"),
      "lib/module-info.json": {
        name: "lib",
        exports: { ".": "./src/index.ts", "./*": "./src/*.ts", "./secret": { path: "./src/secret.ts", to: ["other"] } },
      },
    },
    hidden(3),
    hidden(4),
    "unresolved-import app/a.ts:5",
  ],
  "null in package.json hides a subpath": [
    {
      ...importing("lib/index", "lib/secret", "../lib/src/secret.js"),
      ...libPackage({ exports: { ".": "./src/index.ts", "./*": "./src/*.ts", "./secret": null } }),
    },
    hidden(2),
    hidden(3),
  ],
  "every condition's file is exported": [
    {
      ...importing("../lib/src/secret.js"),
      ...libPackage({ exports: { browser: "./src/secret.ts", default: "./src/index.ts" } }),
    },
  ],
  "an entry without a path takes package.json's": [
    {
      ...importing("lib/secret"),
      ...libPackage({ exports: { ".": "./src/index.ts", "./secret": "./src/secret.ts" } }),
      "lib/module-info.json": { exports: { ".": {}, "./secret": { to: ["app"] } } },
      "tool.ts": 'import "lib/secret";',
    },
    "not-exported tool.ts",
  ],
  "main without an extension": [{ ...importing("../lib/src/index.js", "../lib"), ...libPackage({ main: "src" }) }],
  "no exports at all": [{ "lib/module-info.json": { name: "lib", exports: {} } }, "not-exported app/uses-lib.ts"],
  "twins by the tsconfig": [
    {
      ...importing("../lib/src/index.js", "../lib/out/index.js", "../lib/out/secret.js"),
      ...libPackage({ main: "./out/index.js" }),
      "lib/tsconfig.build.json": options({ rootDir: "src", outDir: "out" }),
    },
    hidden(3),
  ],
  "a bundle of any name is the twin of src/index": [
    {
      ...importing("../lib/src/index.js", "../lib/src/secret.js"),
      ...libPackage({ main: "dist/lib.cjs.js", types: "dist/types/lib.d.ts" }),
    },
    hidden(2),
  ],
  "a bundle in a subfolder mirrors the sources": [
    {
      ...importing("../lib/src/index.js", "../lib/src/secret.js"),
      ...libPackage({ exports: { ".": "./dist/prod/index.mjs", "./x": "./dist/prod/secret.mjs" } }),
    },
  ],
  "output that isn't built yet": [{ ...importing("./dist/own.js", "../lib/dist/chunk.js") }, hidden(2)],
  "output that git doesn't ignore is not checked twice": [
    { ...importing("other"), "app/tsconfig.json": options({ outDir: "dist" }), "app/dist/a.js": 'import "other";' },
    unread(1),
  ],
  "paths, with the longest prefix winning": [
    {
      ...importing("@in/lib", "@in/open/index"),
      "tsconfig.json": options({
        paths: { "@in/*": ["./nowhere/*", "./*/src/secret.ts"], "@in/open/*": ["./lib/src/*"] },
      }),
    },
    hidden(1),
  ],
  "an alias with a module's name": [
    { "tsconfig.json": options({ paths: { lib: ["./lib/src/secret.ts"] } }) },
    "not-exported app/uses-lib.ts",
  ],
  "baseUrl in a jsconfig": [
    { "app/a.js": 'import "other/index";\nimport "lib/src/secret";', "jsconfig.json": options({ baseUrl: "." }) },
    "not-readable app/a.js",
    "not-exported app/a.js",
  ],
  "extends: a list, a workspace package that isn't installed, one that is missing, and configDir": [
    {
      ...importing("@/mine", "secret"),
      "app/mine.ts": "",
      "app/tsconfig.json": { extends: ["@tsconfig/absent", "@repo/config/base"] },
      "config/package.json": { name: "@repo/config" },
      "config/base.json":
        '{ // comment\n "extends": "./base.json", "compilerOptions": { "paths": { "@/*": ["${configDir}/*"], "secret": ["../lib/src/secret.ts"], } } }',
    },
    hidden(2),
  ],
  "the referenced tsconfig that includes the file": [
    {
      ...importing("x"),
      "app/tool.ts": 'import "x";',
      "app/tsconfig.json": {
        files: [],
        references: [{ path: "./tsconfig.tool.json" }, { path: "./tsconfig.app.json" }],
      },
      "app/tsconfig.app.json": options({ paths: { x: ["../lib/src/secret.ts"] } }, { include: ["*.ts"] }),
      "app/tsconfig.tool.json": options({ paths: { x: ["../other/index.ts"] } }, { include: ["tool.ts"] }),
    },
    hidden(1),
    "not-readable app/tool.ts",
  ],
  rootDirs: [{ ...importing("./secret.js"), "tsconfig.json": options({ rootDirs: ["app", "lib/src"] }) }, hidden(1)],
  "#imports, with conditions and patterns": [
    {
      ...importing("#dep", "#own/b", "#fs", "#unknown"),
      "app/own/b.ts": "",
      "app/package.json": {
        name: "app",
        imports: { "#dep": { browser: "lib", node: "other" }, "#own/*": "./own/*.js", "#fs": "node:fs" },
      },
    },
    unread(1),
    "unresolved-import app/a.ts:4",
  ],
  "virtual patterns and URLs": [
    {
      ...importing("virtual:a/b", "~icons/x", "data:text/javascript,", "other:a"),
      "mortise.config.json": { virtual: ["virtual:*", "~icons/*"] },
    },
    "unresolved-import app/a.ts:4",
  ],
  "a package's name that differs from its module's": [
    { ...importing("@repo/other"), "other/package.json": { name: "@repo/other" } },
    unread(1),
  ],
  "a dependency that links to a module under another name": [
    { ...importing("alias"), "app/package.json": { dependencies: { alias: "link:../other" } } },
    unread(1),
  ],
  ...Object.fromEntries(
    ["link:../lib/sub", "workspace:*"].map((wanted) => [
      `the exports of a package inside a module, before an install links it by ${wanted}`,
      [
        {
          ...importing("sub/x"),
          "app/package.json": { dependencies: { sub: wanted } },
          "lib/sub/package.json": { name: "sub", exports: { "./x": "./inner.js" } },
          "lib/sub/inner.js": "",
        },
        hidden(1),
      ],
    ]),
  ),
  "a linked package inside a module": [
    {
      ...importing("sub"),
      "app/package.json": { dependencies: { sub: "*" } },
      "lib/sub/package.json": { name: "sub" },
      "lib/sub/index.js": "",
      "node_modules/sub": link("../lib/sub"),
    },
    hidden(1),
  ],
});
