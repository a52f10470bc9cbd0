import assert from "node:assert/strict";
import { test } from "node:test";
import { cli } from "../../support/project.js";
import { base, createApp, installed, linesOf, register, runApp } from "./support.js";

const mainAt = (path) => ({ "app/module-info.json": { ...base["app/module-info.json"], main: `./${path}` } });
const THROWER =
  "interface Padding {\n  a: 1;\n}\nenum Level { Low }\nexport function fail(): never {\n  throw new Error(Level[0]);\n}";

for (const extension of ["ts", "mts", "cts"]) {
  test(`a stack trace through a .${extension} file names its true line`, (t) => {
    const lines = runApp(
      t,
      { [`app/thrower.${extension}`]: THROWER },
      `const { fail } = await import("./thrower.${extension.replace("t", "j")}");\nlog((await errorOf(fail)).stack.split("\\n")[1]);`,
    );
    assert.match(lines[0], new RegExp(`thrower\\.${extension}:6:9`));
  });
}

test("an uncaught error shows the TypeScript line", (t) => {
  const result = createApp(t, { ...mainAt("main.ts"), "app/main.ts": `${THROWER}\nfail();` }).mortise("run", "app");
  assert.equal(result.status, 1);
  assert.match(result.stderr, /main\.ts:6\n {2}throw new Error\(Level\[0\]\);/);
});

test("a CommonJS program in TypeScript is the main module, with a whole require", (t) => {
  const project = createApp(t, {
    ...mainAt("main.ts"),
    ...installed("mortise"),
    "app/package.json": { type: "commonjs" },
    "app/main.ts": `import { moduleOf } from "mortise";
import { Greeter } from "api";
import { word } from "./word";
console.log(require.main === module, typeof require.cache, word, moduleOf(__filename).load(Greeter).providers().length);`,
    "app/word.ts": 'export const word: string = "word";',
  });
  assert.deepEqual(linesOf(project.mortise("run", "app")), ["true object word 2"]);
  assert.deepEqual(linesOf(project.node(["--import", "mortise/register", "app/main.ts"])), ["true object word 2"]);
});

test('a main file with imports needs no "type" in package.json', (t) => {
  const lines = runApp(t, {
    ...mainAt("main.ts"),
    "app/package.json": {},
    "app/main.ts": 'import { Greeter } from "api";\nconsole.log(await Promise.resolve<string>(Greeter.id));',
  });
  assert.deepEqual(lines, ["api#Greeter"]);
});

test('without a "type", a project that tsc builds as CommonJS runs as that', (t) => {
  const lines = runApp(t, {
    ...mainAt("main.ts"),
    "app/package.json": {},
    "app/tsconfig.json": { compilerOptions: { module: "commonjs" } },
    "app/data.json": { a: 1 },
    "app/greet.js": 'module.exports = () => "hello"; module.exports.size = 2;',
    "app/main.ts": `import { moduleOf } from "mortise";
import { a } from "./data.json";
import * as whole from "./greet";
import greet, { size } from "./greet";
console.log(moduleOf(__filename).name, require.main === module, a, whole.default(), greet === require("./greet"), size);`,
  });
  assert.deepEqual(lines, ["app true 1 hello true 2"]);
});

test("an ES module imports by name what CommonJS TypeScript passes on with export *", (t) => {
  const lines = runApp(t, {
    "app/main.js":
      'import { a, b, c } from "./lib/index.js";\nimport { a as direct } from "./lib/a.js";\nconsole.log(a, b, c, direct);',
    "app/lib/package.json": {},
    "app/lib/tsconfig.json": { compilerOptions: { module: "nodenext" } },
    "app/lib/index.ts": 'export * from "./a.js";',
    "app/lib/a.ts": 'export const a: number = 1;\nexport * from "./deep";\nexport * from "./index";',
    "app/lib/deep/index.ts": 'export const b: number = 2;\nexport * from "./c.cjs";',
    "app/lib/deep/c.cjs": "exports.c = 3;",
  });
  assert.deepEqual(lines, ["1 2 3 1"]);
});

test("CommonJS that is imported after TypeScript has its whole require", (t) => {
  const lines = runApp(
    t,
    {
      "app/first.ts": "export class A { accessor a: number = 1; }",
      "app/c.cjs": 'module.exports = [typeof require.cache, typeof require.extensions, require("api").Greeter.id];',
    },
    'log(new (await import("./first.js")).A().a, ...(await import("./c.cjs")).default);',
  );
  assert.deepEqual(lines, ["1 object object api#Greeter"]);
});

test("a thread that preloads mortise/register has module names, TypeScript and the rule", (t) => {
  const lines = runApp(
    t,
    {
      "app/thread.ts": `import { parentPort } from "node:worker_threads";
import { Greeter } from "api";
import("english").catch((error: any) => parentPort!.postMessage(Greeter.id + " " + error.code));`,
    },
    `const { Worker } = await import("node:worker_threads");
const execArgv = ["--import", import.meta.resolve("mortise/register")];
new Worker(new URL("./thread.ts", import.meta.url), { execArgv }).on("message", log);`,
  );
  assert.deepEqual(lines, ["api#Greeter not-readable"]);
});

test("the file's tsconfig decides on JSX, and an installed module may be TypeScript", (t) => {
  const lines = runApp(
    t,
    {
      "app/module-info.json": { ...base["app/module-info.json"], requires: ["api", "shipped"] },
      "app/tsconfig.json": { compilerOptions: { jsx: "react", jsxFactory: "h" } },
      "app/view.tsx": 'import { h } from "shipped";\nexport default <b>bold</b>;',
      "node_modules/shipped/module-info.json": { name: "shipped" },
      "node_modules/shipped/index.ts": "export const h = (tag: string, _: null, text: string) => `${tag}:${text}`;",
    },
    'log((await import("./view")).default);',
  );
  assert.deepEqual(lines, ["b:bold"]);
});

test("a syntax error names the file and the place", (t) => {
  const lines = runApp(
    t,
    { "app/bad.ts": "\nconst a: = 1;" },
    'const error = await errorOf(() => import("./bad.js"));\nlog(error.code, error.message.split("\\n")[0]);',
  );
  assert.match(lines[0], /^unparsable-file .*bad\.ts:2:10/);
});

const BESIDE_TSX = {
  ...mainAt("main.ts"),
  ...installed("tsx"),
  "app/thrower.ts": THROWER,
  "app/old.cts": 'export const id: string = "old";\nexport const peek = () => require("../api/secret.cjs");',
  "app/main.ts": `import { moduleOf } from "mortise";
import { Greeter } from "api";
import { fail } from "./thrower";
import old from "./old.cjs";
const codeOf = async (f: () => unknown) => { try { await f(); } catch (error: any) { return error.code ?? /thrower.ts:\\d+/.exec(error.stack)![0]; } };
console.log((await moduleOf(import.meta).load(Greeter).all()).length, old.id, await codeOf(fail));
console.log(await codeOf(() => import("../english/p.js")), await codeOf(old.peek));`,
};

for (const [title, args] of Object.entries({
  "run under tsx": ["--import", "tsx", cli, "run", "app"],
  "register after tsx": ["--import", "tsx", "--import", register, "app/main.ts"],
  "register before tsx": ["--import", register, "--import", "tsx", "app/main.ts"],
})) {
  test(title, (t) => {
    const { status, stdout, stderr } = createApp(t, BESIDE_TSX).node(args);
    assert.equal(status, 0, stderr);
    assert.equal(stdout, "2 old thrower.ts:6\nnot-readable not-exported\n");
  });
}

test("another loader still resolves and transforms, and what it resolves to is judged", (t) => {
  const project = createApp(
    t,
    {
      "hooks.js": `export const resolve = (specifier, context, next) => next(specifier.replace("./alias-", "../api/").replace("./plain.js", "./other.js"), context);
export async function load(url, context, next) {
  const loaded = await next(url, context);
  return /other|typed/.test(url) ? { ...loaded, source: String(loaded.source).replace("raw", "cooked") } : loaded;
}`,
      "loader.js": 'import { register } from "node:module";\nregister("./hooks.js", import.meta.url);',
      "app/plain.js": 'export default "plain";',
      "app/other.js": 'export default "raw other";',
      "app/typed.ts": 'export default "raw typed" as string;',
    },
    'log((await import("./plain.js")).default, (await import("./typed.js")).default, await codeOf(() => import("./alias-secret.cjs")));',
  );
  const result = project.node(["--no-deprecation", "--import", "./loader.js", cli, "run", "app"]);
  assert.deepEqual(linesOf(result), ["cooked other cooked typed not-exported"]);
});
