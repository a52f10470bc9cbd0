// Programs that print the same natively and in a closable layer. Each starts at main.js, in a package of type "module"
// unless it brings its own package.json. `show` prints JSON; `fails` prints what a function throws or rejects with.
export const prelude = `
globalThis.show = (...values) => console.log(JSON.stringify(values));
globalThis.fails = async (action) => {
  try { await action(); show("no error"); } catch (error) { show(error.name, error.code); }
};
globalThis.frames = ({ stack }, count = 1) =>
  stack.split("\\n").filter((line) => /^ +at .*[/]layer[/]/.test(line)).slice(0, count)
    .map((line) => line.replace(/^.*[/]|[)]$/g, ""));
`;

const esPackage = (name, code) => ({
  [`node_modules/${name}/package.json`]: { type: "module", main: "index.js" },
  [`node_modules/${name}/index.js`]: code,
});

export const cases = {
  "bad options of import() are refused": {
    "main.js": `import { createRequire } from "node:module";
      const loads = [(options) => import("./a.js", options), createRequire(import.meta.url)("./b.cjs")];
      const throwing = { get with() { throw new RangeError(); } };
      const hidden = { with: Object.defineProperty({ [Symbol()]: 1 }, "type", { value: 1 }) };
      for (const load of loads) {
        for (const options of [null, 1, "", { with: null }, { with: 1 }, { with: { type: 1 } }, throwing, hidden, {}]) {
          await fails(() => load(options));
        }
      }`,
    "a.js": ``,
    "b.cjs": `module.exports = (options) => import("./a.js", options);`,
  },
  "live bindings": {
    "main.js": `import d, { n, up, "a b" as spaced } from "./a.js"; import e, * as ns from "./a.js";
      import { again, all } from "./b.js"; up(); show(d, e, n, ns.n, spaced, again, all === ns, { n });`,
    "a.js": `export let n = 1; export const up = () => n++; export { n as "a b" }; export default n;`,
    "b.js": `import { n } from "./a.js"; export { n as again }; export * as all from "./a.js";`,
  },
  "require takes a file of another extension for CommonJS": {
    "main.js": `import { createRequire } from "node:module"; show(createRequire(import.meta.url)("./a.conf"));`,
    "a.conf": `module.exports = 1;`,
  },
  "import.meta.resolve of a folder gives the folder": {
    "main.js": `show(import.meta.resolve("./"), import.meta.resolve("./sub"));`,
    "index.js": "",
    "sub/index.js": "",
  },
  "imports are read-only and can be shadowed": {
    "main.js": `import { n } from "./a.js";
      await fails(() => { n = 2; }); await fails(() => n++); await fails(() => ({ n } = {}));
      show(((n) => n)(5), typeof globalThis.n); { const n = 6; show(n); } try { throw 7; } catch (n) { show(n); }
      class A { n = n; static [n] = n; n2({ x = n } = {}) { return x; } } show(new A(), A[1], new A().n2());
      n: for (;;) break n; show((function n() { return typeof n; })());`,
    "a.js": `export let n = 1;`,
  },
  "a module's own globals": {
    "main.js": `import * as a from "./a.js"; show(a, typeof require, typeof module, typeof __filename, this);`,
    "a.js": `export const Object = 1, Symbol = 2, require = 3, { x, y: [z = 4, ...rest] } = { x: 1, y: [] };`,
  },
  "comments, directives and text that looks like code": {
    "main.js": `/*! licence */ "use client"; /** doc */ import a, { b, c, swap } from "./a.js"; /* x */ /*! y */ import {
      /* z */ d } from "./a.js" // end
      /** @license */ export * from "./a.js"; /* @__PURE__ */ swap(); show(a, b, c, d, (await import(/* c */ "./a.js")).b);
      show(\`
Object.defineProperty(
export {};
\${b}\`, String.raw\`\\u\`, 1_0n + "", /[/]'/u.source, "\\ud800", "</script>"); /*! last */`,
    "a.js": `/** doc */ export default function f() {} /*! b */ export var b = 1; var b = 2; for (var c of [3]); export { c };
      /** doc */ export function swap() { f = "swapped"; } export { b as d };`,
  },
  "imports in every position": {
    "main.js": `import { K, o, n, f } from "./a.js"; import * as ns from "./a.js";
      class L extends K { static #p = n; static { show(L.#p); } [n]() { return super.m(); } }
      show(new K, new ns.K(), new o.K, new L()[1](), new (f())(), o?.n, typeof n, -n, n ** 2, [...[n]], { ...o, [n]: n }.n);
      o.n++; [o.a] = [n]; ({ b: o.b = n } = {}); for (o.c of [n]); delete o.K; show(o, n in [0, 1], \`\${n}\`);
      const g = function* (x = n) { yield f(f(x)); }; show([...g()].length); switch (1) { case n: show("case"); }
      let x = 1
      f()
      x++`,
    "a.js": `export class K { m() { return "m"; } } export const n = 1, o = { K, n }, f = () => K;`,
  },
  "hoisting and TDZ in a cycle": {
    "main.js": `import "./a.js";`,
    "a.js": `import "./b.js"; import { sep } from "node:path"; import { later } from "./c.js"; show("a");
      export function f() { return sep + later(); } export let l = 1; export var v = 1; export class C {}
      export default function () { return "anonymous"; }`,
    "b.js": `import d, { f, l, v, C } from "./a.js"; import * as ns from "./a.js"; show(f(), v, d(), d.name, "l" in ns);
      fails(() => l); fails(() => C); fails(() => Object.keys(ns));`,
    "c.js": `export function later() { return "later"; } show("c");`,
  },
  "names of default exports": {
    "main.js": `for (const x of "abcdef") show((await import("./" + x + ".js")).default.name);`,
    "a.js": `export default class {}\n[1].map(show)`,
    "b.js": `export default () => {}`,
    "c.js": `export default (function () {});`,
    "d.js": `export default async function* /* ( */ () {}`,
    "e.js": `export default class { static name = "own"; }`,
    "f.js": `export default function named() {}`,
  },
  "this in calls": {
    "main.js": `import { f } from "./a.js"; import * as ns from "./a.js"
      f\`x\`
      show(f(), (f)(), f?.(), (f)?.(), f\`x\`, ns.f(), ns.f\`x\`, f.call(1));`,
    "a.js": `export function f() { return typeof this; }`,
  },
  "order among packages and own files": {
    "main.js": `show("main"); import "./a.js"; import "one"; import "./b.js"; export * from "./c.js"; import "./d.cjs";
      import * as two from "two"; show(two === (await import("two")), two.default);`,
    "a.js": `show("a"); Promise.resolve();`,
    "b.js": `show("b");`,
    "c.js": `import "./b.js"; show("c");`,
    "d.cjs": `show("d");`,
    ...esPackage("one", `show("one");`),
    "node_modules/two/index.js": `show("two"); module.exports = 2;`,
  },
  "synchronous modules run in one go": {
    "main.js": `import "./a.js"; import "./b.js"; show("main");`,
    "a.js": `queueMicrotask(() => show("microtask")); import("./c.js");`,
    "b.js": `import "node:fs"; show("b");`,
    "c.js": `show("c");`,
  },
  "top-level await": {
    "main.js": `import { a } from "./a.js"; import "./b.js"; import "./c.js"; import "./d.js"; show(a);`,
    "a.js": `show("a1"); export const a = await (Promise.resolve(1)); show("a2");`,
    "b.js": `import "./a.js"; show("b");`,
    "c.js": `show("c"); async function f() { await 1; }`,
    "d.js": `for await (const x of [1, 2]) show(x);`,
  },
  "a cycle with top-level await, entered from both ends": {
    "main.js": `const [a, b] = await Promise.all([import("./a.js"), import("./b.js"), import("./c.js")]); show(a, b);`,
    "a.js": `import "./b.js"; await new Promise(setImmediate); export const a = 1;`,
    "b.js": `import "./a.js"; await new Promise(setImmediate); export const b = 2;`,
    "c.js": `import { b } from "./b.js"; import { a } from "./a.js"; show(a, b);`,
  },
  "importing a module that is still waiting": {
    "main.js": `import "./a.js"; show("main");`,
    "a.js": `import("./a.js").then((self) => show(self.x)); export const x = (await import("./b.js")).y;`,
    "b.js": `export const y = await 3;`,
  },
  "a failed module stays failed": {
    "main.js": `const load = (x) => import(x).then(() => "loaded", (error) => error);
      for (const x of ["./a.js", "./t.js"]) { const e = await load(x); show(e.name, e === await load(x)); }
      for (const x of ["./b.js", "./c.js", "./u.js"]) show((await load(x)).message);
      show(await load("./after.js"), (await load("./bad.js")).name, (await load("./bad.js")).name);`,
    "a.js": `import "./b.js"; show("a"); throw new RangeError("a");`,
    "b.js": `import "./a.js"; show("b");`,
    "c.js": `import "./b.js"; import "./after.js"; show("c");`,
    "t.js": `show("t"); await 1; throw new TypeError("t");`,
    "u.js": `import "./t.js"; show("u");`,
    "after.js": `show("after");`,
    "bad.js": `export let = ;`,
  },
  "missing files and exports": {
    "main.js": `for (const x of "abcde") await fails(() => import("./" + x + ".js"));
      await import("./a.js").catch((error) => show(error.message)); await fails(() => import("./x.txt"));`,
    "a.js": `import { nope } from "./x.js";`,
    "b.js": `import "./x.js"; export { nope } from "node:fs";`,
    "c.js": `import "./x.js"; import "./nope.js";`,
    "d.js": `import { nope } from "./x.cjs";`,
    "e.js": `import { nope } from "one"; show("e");`,
    "x.js": `show("must not run");`,
    "x.cjs": `show("must not run");`,
    "x.txt": "text",
    ...esPackage("one", `export const one = 1;`),
  },
  "export *": {
    "main.js": `import * as ns from "./all.js"; import { up } from "./all.js"; up(); show(ns);
      await fails(() => import("./clash.js"));`,
    "all.js": `export * from "./a.js"; export * from "./b.js"; export * from "one"; export * from "./all.js";
      export const own = "all";`,
    "a.js": `export let n = 1, own = "a", clash = 1; export function up() { n++; } export default 1;`,
    "b.js": `export { n } from "./a.js"; export const clash = 2; export * from "./all.js";`,
    "clash.js": `import { clash } from "./all.js";`,
    ...esPackage("one", `export const one = 1;`),
  },
  "namespace objects": {
    "main.js": `import * as ns from "./a.js";
      show(Reflect.ownKeys(ns).map(String), Object.getPrototypeOf(ns), Object.isSealed(ns), Object.isFrozen(ns));
      show(Object.getOwnPropertyDescriptors(ns), Object.prototype.toString.call(ns), ns === await import("./a.js"));
      for (const f of [() => { ns.b = 1; }, () => { ns.c = 1; }, () => delete ns.b, () => Object.freeze(ns),
        () => Object.defineProperty(ns, "b", { value: 9 }), () => Object.setPrototypeOf(ns, {})]) await fails(f);
      show(await import("./then.js"));`,
    "a.js": `export let b = 1, a = 2, Z = 3; export { a as __proto__ };`,
    "then.js": `export function then(resolve) { resolve("thenable"); }`,
  },
  "import.meta, queries and hashbangs": {
    "main.js": `#!/usr/bin/env node
      const { url, filename, dirname, resolve } = import.meta;
      show(url, filename, dirname, resolve("./a.js"), resolve("./nope.js"), resolve("fs"), import.meta.main);
      const [a, b, c] = [await import("./a.js?1"), await import("./a.js?2#x"), await import("./a.js?1")];
      show(a, b, a === c); await import("./b.cjs"); await import("./c.js"); // no newline`,
    "a.js": `\uFEFFexport const { url, filename } = import.meta;`,
    "b.cjs": `#!/usr/bin/env node\nshow("b"); return; show("never");`,
    "c.js": ``,
  },
  "JSON and attributes": {
    "main.js": `import data from "./a.json" with { type: "json" }; import same from "./b.cjs";
      import theirs from "./node_modules/one/a.json" with { type: "json" };
      show(data, data === same, theirs, await import("./a.json", { with: { type: "json" } }));
      await fails(() => import("./c.json")); await fails(() => import("./d.js", { with: { type: "json" } }));
      await fails(() => import("./c.json", { with: { type: "css" } }));
      await fails(() => import("./bad.json", { with: { type: "json" } }));
      show(await import("data:text/javascript,export default 1"));`,
    "a.json": { a: 1 },
    "b.cjs": `module.exports = require("./a.json");`,
    "c.json": {},
    "d.js": ``,
    "bad.json": "{",
    "node_modules/one/a.json": [1],
  },
  CommonJS: {
    "main.js": `import "./a.cjs";`,
    "a.cjs": `show(this === exports, __filename, __dirname, module.id, module.loaded, module.paths[0], require.main === module);
      exports.early = 1; const b = require("./b.cjs"); show(b, module.children.length, module.require("./b.cjs") === b);
      show(require.resolve("./b.cjs"), require.resolve("fs"), require("fs") === require("node:fs"));
      delete require.cache[require.resolve("./b.cjs")]; show(require("./b.cjs") === b, require("./data"));
      fails(() => require("./bad.cjs")); fails(() => require("./bad.cjs")); fails(() => require("./nope"));
      fails(() => require(1)); fails(() => require("./syntax.cjs")); sloppy = 1;
      const text = "é import('x')"; import /* ! */ ("./c.js").then((c) => show(c, text));`,
    "b.cjs": `module.exports = { saw: require("./a.cjs").early, parent: module.parent.filename };`,
    "bad.cjs": `show("bad"); throw new RangeError();`,
    "syntax.cjs": `let = = 1`,
    "c.js": `export const c = 1;`,
    "data.json": [1],
  },
  "named imports from CommonJS": {
    "main.js": `import a, { one, up } from "./a.cjs"; import * as b from "./b.cjs"; import * as c from "./c.cjs";
      up(); show(one, a.one, Object.keys(b), b.one, b.default === a, Object.keys(c), c.two);`,
    "a.cjs": `Object.defineProperty(exports, "__esModule", { value: true });
      exports.one = 1; exports.up = () => exports.one++; exports["hid" + "den"] = 1; exports.default = 5;`,
    "b.cjs": `module.exports = require("./a.cjs");`,
    "c.cjs": `module.exports = require("two");`,
    "node_modules/two/index.js": `exports.two = 2;`,
  },
  "require() of an ES module": {
    "main.js": `import { b } from "./entry.cjs"; show(b === await import("./b.js")); await import("./loop.js");`,
    "entry.cjs": `show(require("./a.js"), require("./c.js")); exports.b = require("./b.js");
      fails(() => require("./waits.js"));`,
    "a.js": `import { sep } from "node:path"; import one from "one"; import two, { x } from "two";
      export default [sep, one, two, x];`,
    "b.js": `export const b = 1;`,
    "c.js": `const c = "whole"; export { c as "module.exports" };`,
    "waits.js": `await 1;`,
    "loop.js": `import "./loop.cjs";`,
    "loop.cjs": `fails(() => require("./loop.js"));`,
    ...esPackage("one", `export default 1;`),
    "node_modules/two/index.js": `exports.x = 2;`,
  },
  "files in a package without a type": {
    "package.json": {},
    "main.js": `import a from "./a.js"; import "./b.js"; import "./c.js"; show(a);`,
    "a.js": `module.exports = typeof require; // export default`,
    "b.js": `show(typeof require, await 1);`,
    "c.js": `show(typeof import.meta.url);`,
  },
  createRequire: {
    "main.js": `import Module, { createRequire } from "node:module"; import a from "./a.cjs";
      for (const require of [createRequire(import.meta.url), Module.createRequire(import.meta.filename),
        createRequire(new URL("./", import.meta.url))]) show(require("./a.cjs") === a, require("./b.cjs") === a);
      await fails(() => createRequire("relative"));`,
    "a.cjs": `show("once");`,
    "b.cjs": `module.exports = require("module").createRequire(__filename)("./a.cjs");`,
  },
  "stack traces": {
    "main.js": `import { f, K, o, later } from "./a.js"; import g from "./b.cjs"; import d from "./a.js";
      const attempts = [() => f(), () => new K(), () =>   o.m(), () => g(f), () => "é" + d(), () => f\`x\`,
        async () => { await later(); }, () => o.none.x, () => o.m
          .call(o), () => o["m"](), () => (() => f)()(), () => nope, () => f(1,
          2)];
      for (const attempt of attempts) try { await attempt(); } catch (error) { show(frames(error, 2)); }
      await import("./c.js").catch((error) => show(error.stack.split("\\n")[1]));
      try { o.m(); } catch (error) { show(error.stack.split("\\n").slice(0, 3)); }
      try { d(); } catch (error) { show(error.stack.split("\\n")[1]); }`,
    "a.js": `// comment\n\nexport function f() { throw new Error("f"); }
      export class K { constructor() { f(); } } export const o = { m() {\n\n    null.x; } };
      export async function later() { await 1; throw Error("later"); } export default function () { f(); }`,
    "b.cjs": `\nmodule.exports = (f) => { import("node:fs"); f(); };`,
    "c.js": `\n\n  throw new Error("top");`,
  },
  "a formatter of the user's own": {
    "main.js": `const before = Error.prepareStackTrace;\n\n
      Error.prepareStackTrace = (_, sites) => sites; const [site] = new Error().stack;
      show(site.getFileName(), site.getLineNumber(), site.getColumnNumber(), site.isNative(), String(site));
      Error.prepareStackTrace = (error, sites) => "mine " + before(error, sites);
      show(new Error("x").stack.split("\\n").slice(0, 2));
      Error.prepareStackTrace = undefined; show(frames(new Error()));
      Error.prepareStackTrace = before; show(frames(new Error()), Error.prepareStackTrace === before);
      try { Buffer.alloc(-1); } catch (error) { show(error.stack.split("\\n")[0]); }`,
  },
};

/** The same, under --enable-source-maps. */
export const sourceMapCases = {
  "stack traces with source maps on": cases["stack traces"],
  "a built file's own source map": {
    "main.js": `import a from "./a.js"; import b from "./b.cjs"; show(frames(a), frames(b));`,
    "a.js": `export default\nnew Error();\n//# sourceMappingURL=a.js.map`,
    "a.js.map": { version: 3, sources: ["src/a.ts"], names: [], mappings: "AAAA;AAUI" },
    "b.cjs": `module.exports =\nnew Error();\n//# sourceMappingURL=a.js.map`,
  },
};

/** Node can't run these by itself, so each has its output. They start at main.ts. */
export const typeScriptCases = {
  "syntax that needs compiling": {
    files: {
      "package.json": {},
      "main.ts": `import { E, N, P, type T } from "./a.ts"; import { Only } from "./types.ts"; import path = require("path");
        import b = require("./b.cts"); N.up(); N.n += 10; N.Inner.Most.m = 2;
        { using r = { [Symbol.dispose]: () => show("disposed") }; show(E[E.B], N.n, N.up(), N.Inner.Most.read()); }
        show(new P(3).x, path.sep, b, typeof require);`,
      "a.ts": `export enum E { A, B } export type T = 1; export class P { constructor(public x: number) {} }
        export namespace N { export let n = 1; export function up() { return ++n; }
          export namespace Inner.Most { export let m: number; export const read = () => m; } }`,
      "types.ts": `show("must not run"); export interface Only {}`,
      "b.cts": `export = { b: 1 as number };`,
    },
    output: [["B", 12, 13, 2], ["disposed"], [3, "/", { b: 1 }, "undefined"]],
  },
  "a .cts file with import and export": {
    files: {
      "main.ts": `import a, { n, star, load } from "./a.cts"; a.up(); show(n, a.n, a.default(), star, await load());`,
      "a.cts": `import plain, { x } from "./plain.cjs"; import * as path from "node:path"; export * from "./star.cts";
        export let n: number = x; export const up = () => n++; export const load = async () => (await import("./e.mts")).e;
        export default function () { return [plain, path.basename(__filename), typeof require]; }`,
      "star.cts": `export const star = "star";`,
      "plain.cjs": `exports.x = 1;`,
      "e.mts": `export const e = "e";`,
    },
    output: [[1, 2, [{ x: 1 }, "a.cts", "function"], "star", "e"]],
  },
  "decorators, fields and JSX follow the tsconfig": {
    files: {
      "tsconfig.json": {
        compilerOptions: {
          experimentalDecorators: true,
          emitDecoratorMetadata: true,
          useDefineForClassFields: false,
          verbatimModuleSyntax: true,
          jsx: "react",
          jsxFactory: "h",
        },
      },
      "main.ts": `import { type T } from "./kept.ts"; import view from "./view.tsx";
        Reflect.metadata = (key, value) => () => { if (key === "design:paramtypes") show(value[0].name); };
        const mark = (_, key) => { show(key); }; const key = "k";
        class A { unset: string; set = 1; [key] = 2; @mark m(@mark x: number) {} } show(Object.keys(new A()), view);`,
      "kept.ts": `show("kept"); export type T = 1;`,
      "view.tsx": `const h = (...all: unknown[]) => all; export default <a b="c">d</a>;`,
    },
    output: [
      ["kept"],
      ["Number"],
      ["m"],
      ["m"],
      [
        ["set", "k"],
        ["a", { b: "c" }, "d"],
      ],
    ],
  },
  "TypeScript stack traces": {
    files: {
      "main.ts": `import { f } from "./a.cts";\ninterface I {\n}\nenum E { A }
function g(x: number): void { f<number>(x); }\ntry { g(1); } catch (error) { show(frames(error, 3)); }`,
      "a.cts": `type T = 1;\n\nexport function f<X>(x: X): never { throw new Error(); }`,
    },
    output: [[["a.cts:3:43", "main.ts:5:31", "main.ts:6:7"]]],
  },
};
