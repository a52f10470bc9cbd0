// Where there are many of a thing, it is looked up rather than searched for. The findings must be the same.
import { checkCases } from "./workspace.js";

const MANY = Array.from({ length: 40 }, (_, index) => index);
const filesOf = (make) => Object.assign({}, ...MANY.map(make));
const SECRET = { paths: { secret: ["./lib/src/secret.ts"] } };

checkCases({
  "a tsconfig with many patterns has the files that they take in": [
    {
      "tsconfig.json": { compilerOptions: { paths: { secret: ["./app/own.ts"] } } },
      "tsconfig.many.json": {
        compilerOptions: SECRET,
        include: [...MANY.map((index) => `app/d${index}/**/*.ts`), "app/one.ts", "app/t*o.ts"],
        exclude: MANY.map((index) => `app/d${index}/out`),
      },
      "app/own.ts": "",
      ...Object.fromEntries(
        ["d7/deep/a", "d7/out/a", "d77/a", "one", "two", "three"].map((name) => [`app/${name}.ts`, 'import "secret";']),
      ),
    },
    "not-exported app/d7/deep/a.ts",
    "not-exported app/one.ts",
    "not-exported app/two.ts",
  ],
  "among many referenced tsconfigs, the first that has a file counts": [
    {
      "tsconfig.json": { files: [], references: [...MANY, "last"].map((name) => ({ path: `./ts/${name}.json` })) },
      ...filesOf((index) => ({
        [`ts/${index}.json`]: {
          include: [`../app/d${index}`],
          compilerOptions: { paths: { secret: ["../app/own.ts"] } },
        },
      })),
      "ts/last.json": { include: ["../app"], compilerOptions: { baseUrl: "..", ...SECRET } },
      "app/own.ts": "",
      "app/d3/a.ts": 'import "secret";',
      "app/rest/a.ts": 'import "secret";',
    },
    "not-exported app/rest/a.ts",
  ],
  "inherited paths count from each tsconfig's own baseUrl or ${configDir}": [
    {
      "plain.json": { compilerOptions: { paths: { "~/*": ["src/*"] } } },
      "moving.json": { compilerOptions: { paths: { "~/*": ["${configDir}/src/*"] } } },
      ...filesOf((index) => ({
        [`m${index}/module-info.json`]: { name: `m${index}` },
        [`m${index}/tsconfig.json`]:
          index % 2 ? { extends: "../plain.json", compilerOptions: { baseUrl: "." } } : { extends: "../moving.json" },
        [`m${index}/src/a.ts`]: 'import "~/a";',
      })),
    },
  ],
  "many exports, beside a pattern": [
    {
      "lib/module-info.json": {
        name: "lib",
        exports: {
          ".": "./src/index.ts",
          "./icons/*": "./src/icons/*.ts",
          "./icons/old": { path: "./src/icons/old.ts", deprecated: "use another" },
          ...filesOf((index) => ({ [`./c${index}`]: `./src/c${index}.ts` })),
        },
      },
      ...filesOf((index) => ({ [`lib/src/c${index}.ts`]: "" })),
      "lib/src/icons/new.ts": "",
      "lib/src/icons/old.ts": "",
      "app/a.ts": [
        "lib/c39",
        "../lib/src/c7.js",
        "lib/icons/new",
        "../lib/src/icons/new.js",
        "lib/icons/old",
        "lib/c40",
      ]
        .map((specifier) => `import "${specifier}";`)
        .join("\n"),
    },
    "deprecated-import app/a.ts:5",
    "not-exported app/a.ts:6",
  ],
  "large files of several sizes, one after another": [
    Object.fromEntries(
      [300, 2_000, 400].map((kilobytes, index) => [
        `app/large${index}.js`,
        `${"f(a, [b]);".repeat(kilobytes * 100)}\nimport "other";`,
      ]),
    ),
    "not-readable app/large0.js:2",
    "not-readable app/large1.js:2",
    "not-readable app/large2.js:2",
  ],
});
