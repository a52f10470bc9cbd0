import assert from "node:assert/strict";
import { test } from "node:test";
import { workspace } from "./workspace.js";

const around = {
  "lib/src/_theme.scss": "",
  "lib/src/page.html": "",
  "lib/src/logo.png": "",
  "other/theme.css": "",
  "other/colours.less": "",
  "other/deep/er.ts": "",
  "ui/module-info.json": { name: "ui", exports: { "./theme": "./src/_theme.scss", "./locales/*": "./locales/*" } },
  "ui/src/_theme.scss": "",
  "ui/src/_inner.scss": "",
  "ui/locales/de.json": "{}",
  "app/module-info.json": { name: "app", requires: ["lib", "ui"], builtins: ["path"] },
  "app/uses-ui.ts": 'import "ui/locales/de.json";',
  "app/own.css": "",
  "app/tsconfig.json": { compilerOptions: { paths: { "@other/*": ["../other/*"] } } },
  "package.json": { type: "module", dependencies: { left: "1" } },
  "loose/a.js": "",
};

const [HIDDEN, UNREAD] = ["not-exported", "not-readable"];

/** Each line of a file, with the code that it is reported with. */
const files = {
  "mocks.test.ts": [
    ['vi.mock("../lib/src/secret.js", () => ({}));', HIDDEN],
    ['await vi.importActual<typeof x>("other");', UNREAD],
    ['jest.resetModules().doMock("other");', UNREAD],
    ['const { a } = jest.requireActual("@other/index");', UNREAD],
    ['jest.unstable_mockModule("other", f);', UNREAD],
    ['t.mock.module("other");', UNREAD],
    ['vi.mock("lib"); vi.mock("left"); vi.mock("node:fs"); vi.mock("./gone.js"); vi.mock("nowhere"); vi.mock(name);'],
    ['jest.mock("../loose/a.js"); jest.fn("other"); thing.mock("other");'],
  ],
  "urls.ts": [
    ['new Worker(new URL("../lib/src/secret.ts", import.meta.url));', HIDDEN],
    ['new URL("../lib/src/secret.js?worker", import.meta.url);', HIDDEN],
    ['new url.URL("../other/not-built.wasm", import.meta.url);', UNREAD],
    ["new URL(`../lib/src/${name}.png`, import.meta.url);", HIDDEN],
    ['new URL("..", import.meta.url); new URL("../other/", import.meta.url); new URL("other", import.meta.url);'],
    ['new URL("../other/index.ts", base); new URL("https://example.com/a.js", import.meta.url);'],
  ],
  "globs.ts": [
    ['import.meta.glob("../lib/src/secret*.ts", { eager: true });', HIDDEN],
    ['import.meta.glob<Page>(["./*.ts", "../*/deep/*.ts"]);', UNREAD],
    ['import.meta.glob("@other/**/*.{ts,js}");', UNREAD],
    ['import.meta.glob("./*.ts", { base: "../other" });', UNREAD],
    ['import.meta.glob("/other/*.ts");', UNREAD],
    ['import.meta.glob(["../lib/src/*.ts", "!**/secret.ts"]); import.meta.glob("../other/*.md");'],
    ['require.context("../other", true, /er\\.ts$/);', UNREAD],
    ['import.meta.webpackContext("../lib/src", { regExp: /\\.png$/ });', HIDDEN],
    ['require.context("../other", false, /er\\.ts$/); require.context("."); require.context("../ui/locales");'],
  ],
  "computed.ts": [
    ["import(`../other/${name}.js`);", UNREAD],
    ['require("../lib/src/" + name);', HIDDEN],
    ["import(`@other/${name}`);", UNREAD],
    ["import(`other/${name}`);", UNREAD],
    ["import(`ui/src/${name}`);", HIDDEN],
    ["import(`ui/locales/${name}.json`); import(`../ui/locales/${name}.json`); import(`../lib/src/ind${name}`);"],
    ["import(`./${name}.js`); import(`../${name}/index.js`); import(`left/${name}`); import(`other${name}`);"],
  ],
  "hosts.ts": [
    ['window.require("other");', UNREAD],
    ['(globalThis as any).require("other");', UNREAD],
    ['__non_webpack_require__("other");', UNREAD],
    ['require.main.require("other");', UNREAD],
    ['process.getBuiltinModule?.("node:fs");', UNREAD],
    ['process.getBuiltinModule("path"); process.getBuiltinModule("other"); window.require("left");'],
  ],
  "types.ts": [
    ['/// <reference path="../lib/src/secret.ts" />', HIDDEN],
    ["/// <reference types='other' />", UNREAD],
    ['/// <reference types="node" />'],
    ['declare module "other" { interface More {} }', UNREAD],
    ['declare module "../lib/src/secret.js" {}', HIDDEN],
    ['declare module "left" {} declare module "*.svg"; export {};'],
    ['/// <reference path="../lib/src/secret.ts" />'],
  ],
  "a.component.ts": [
    ['@Component({ templateUrl: "../lib/src/page.html",', HIDDEN],
    ['  styleUrls: ["own.css", "../other/theme.css"] }) class A {}', UNREAD],
    ['route({ a: { templateUrl: "../lib/src/page.html" } });'],
  ],
  "a.scss": [
    ['@use "../lib/src/theme" as t with ($a: "other/theme.css");', HIDDEN],
    ["@forward 'ui/src/inner';", HIDDEN],
    ['@import "own", "~other/theme";', UNREAD],
    ['@include meta.load-css("@other/theme");', UNREAD],
    ['@use "ui/theme"; @use "sass:math"; @use "left/a"; @use "gone"; @use "other"; // @use "../other/theme";'],
    ['a { b: url(//c/*.png); content: "@import \'../other/theme\'" } /* @import "../other/theme"; */'],
    ['@use "../other/theme"; // mortise-ignore not-readable: it is about to move'],
  ],
  "a.css": [
    ['@import "../other/theme.css" layer(a);', UNREAD],
    ["@IMPORT url(../other/theme.css);", UNREAD],
    ['.a { composes: b c from "../other/theme.css"; }', UNREAD],
    ['@import url("https://example.com/a.css"); .b { composes: c from global; } .torn {'],
  ],
  "a.less": [['@import (reference, optional) "../other/colours";', UNREAD]],
  "a.sass": [["@import own, ../lib/src/theme", HIDDEN]],
  "page.mdx": [
    ['import { secret } from "../lib/src/secret.js"', HIDDEN],
    ["export {\n"],
    ['  other } from "other"\n', UNREAD],
    ['It\'s prose: import "other", or `{require("other")}`.\n\n```js\nimport "other";\n```\n'],
    ['<img src={require("../lib/src/logo.png").default} />\n', HIDDEN],
    ['import "@site/unknown"'],
  ],
  "A.vue": [
    ["<template><component :is=\"() => import('other')\" />", UNREAD],
    ['<img alt="a" src="../lib/src/logo.png">', HIDDEN],
    ["<p title=\"import('other')\">import('other')</p><!-- {{ import('other') }} --></template>"],
    ['<style lang="scss">@use "../lib/src/theme";</style>', HIDDEN],
    ['<style src="../other/theme.css" />', UNREAD],
  ],
  "A.svelte": [
    ['{#await import("other") then { other }}<p>it\'s import("other")</p>{/await}', UNREAD],
    ["<!-- mortise-ignore not-readable: it is about to move -->"],
    ['<button on:click={() => import("other")} />'],
  ],
};

test("every kind of reference is judged, and is silent unless it lands in another module", (t) => {
  const sources = {};
  const expected = [];
  for (const [name, lines] of Object.entries(files)) {
    let text = "";
    for (const [line, code] of lines) {
      if (code) expected.push(`${code} app/${name}:${text.split("\n").length}`);
      text += `${line}\n`;
    }
    sources[`app/${name}`] = text;
  }
  const { diagnostics } = workspace(t, { ...around, ...sources }).check();
  const found = diagnostics.filter(({ code, file }) => code !== "dynamic-import" || file !== "app/computed.ts");
  assert.deepEqual(found.map(({ code, file, line }) => `${code} ${file}:${line}`).sort(), expected.sort());
});

test("sync adds what a reference needs of other modules, and keeps the packages that one names", (t) => {
  const project = workspace(t, {
    "package.json": { type: "module", dependencies: { left: "1", right: "1", unused: "1" } },
    "app/module-info.json": { name: "app", requires: ["lib", "left", "unused"] },
    "app/uses-lib.ts": 'new URL("../lib/src/index.ts", import.meta.url);',
    "app/a.scss": '@use "left/a"; @use "right/b";',
    "app/a.test.ts": 'vi.mock("other");',
  });
  assert.deepEqual(project.check().found, ["not-readable app/a.test.ts", "unused-requires app/module-info.json"]);
  assert.equal(project.mortise("sync").status, 0);
  assert.deepEqual(JSON.parse(project.read("app/module-info.json")).requires, [
    "lib",
    "left",
    { module: "other", test: true },
  ]);
  assert.deepEqual(project.check().found, []);
});

test("a file that exhausts the stack is named, and the others are checked", (t) => {
  const { found } = workspace(t, {
    "app/a.ts": `import "./${"a/".repeat(50_000)}";`,
    "app/b.ts": 'import "other";',
  }).check();
  assert.deepEqual(found, ["unparsable-file app/a.ts", "not-readable app/b.ts"]);
});

test("syntax that the parser refuses hides no import, and ends no command", (t) => {
  const { found } = workspace(t, {
    "app/escape.jsx": 'import "other";\nexport const A = <\\u{41}b></\\u{41}b>, s = defineService("app#s");',
    "app/flow.js":
      '// @flow\ntype Props = {| +title: ?string |};\nexport const A = (a: Props) => <p>{require("other")}</p>;',
    "app/proposal.js": 'export Other from "other";',
    "app/deep.js": `x = ${"[".repeat(200_000)}require("other")${"]".repeat(200_000)}`,
  }).check();
  assert.deepEqual(
    found,
    ["deep.js", "escape.jsx", "flow.js", "proposal.js"].map((file) => `not-readable app/${file}`),
  );
});
