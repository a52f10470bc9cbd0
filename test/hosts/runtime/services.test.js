import assert from "node:assert/strict";
import { test } from "node:test";
import { cli } from "../../support/project.js";
import { activator, base, createApp, GREETER, installed, linesOf, provider, runApp, saying } from "./support.js";

const app = (descriptor) => ({ "app/module-info.json": { ...base["app/module-info.json"], ...descriptor } });
const IMPORTS = 'import { defineProvider, defineService, moduleOf } from "mortise";\nimport { Greeter } from "api";\n';
const USES = { uses: [GREETER] };

test("a class is constructed, a definition is called, and anything else is the service", (t) => {
  const kinds = ["Class", "defined", "plain", "object"];
  const lines = runApp(
    t,
    {
      "english/module-info.json": {
        name: "english",
        requires: ["api"],
        properties: { a: 1, b: 1 },
        provides: [
          ...kinds.map((id) => ({ service: GREETER, with: `./p.js#${id}`, id, properties: { b: 2 } })),
          ...["./c.cjs", "./c.cjs#computed", "./t.cts"].map((path) => ({ service: GREETER, with: path, id: path })),
        ],
      },
      "english/p.js": `${IMPORTS}export class Class { constructor({ module, properties }) { this.made = [module.name, properties]; } }
export const defined = defineProvider(Greeter, async ({ signal }) => ({ aborted: signal.aborted }));
export function plain() { return "not called"; }
export const object = { object: true };`,
      "english/c.cjs": 'module.exports = class Common {};\nmodule.exports["com" + "puted"] = "computed";',
      "english/t.cts": "export default class Typed {}",
    },
    "for await (const service of self.load(Greeter)) log(service);",
  );
  assert.deepEqual(lines.slice(0, -1), [
    "Class { made: [ 'english', { a: 1, b: 2 } ] }",
    "{ aborted: false }",
    "[Function: plain]",
    "{ object: true }",
    "Common {}",
    "computed",
    "Typed {}",
  ]);
});

test("get shares one instance, even while it is being made, and create makes a fresh one", (t) => {
  const lines = runApp(
    t,
    {},
    `const [english] = self.load(Greeter).providers();
const [a, b, c] = await Promise.all([english.get(), self.load({ id: Greeter.id }).first(), english.create()]);
log(a === b, a === c, english.id, english.module.name, english.priority, english.properties);`,
  );
  assert.deepEqual(lines, ["true false english english 0 {}"]);
});

test("first, one and get say what is there", (t) => {
  const body = `const greeters = self.load(Greeter);
log(await greeters.first());
for (const call of [() => greeters.one(), () => greeters.get("frensh")]) await call().then(log, (error) => log(error.code, error.message));`;
  assert.deepEqual(runApp(t, {}, body).slice(1), [
    `provider-count app needs exactly one provider of ${GREETER}, but has 2: english and french`,
    '  hint: take first() or get(id), or "disable" the others under "services" in mortise.config.json',
    `provider-not-found app sees no provider "frensh" of ${GREETER}`,
    '  hint: did you mean "french"?',
  ]);
  const none = runApp(
    t,
    { "mortise.config.json": { services: { [GREETER]: { disable: ["english", "french"] } } } },
    body,
  );
  assert.equal(none[0], "undefined");
  assert.match(none[1], /but has none; the project file disables english; the project file disables french$/);
});

test("undeclared-use is thrown by load itself, with the edit that mends it", (t) => {
  const lines = runApp(
    t,
    app({ uses: [] }),
    "try { self.load(Greeter); } catch (error) { log(error.message); }\nlog(await codeOf(() => self.load(undefined)));",
  );
  assert.deepEqual(lines, [
    `app loads ${GREETER}, which is not among its uses`,
    `  hint: add "${GREETER}" to uses in app/module-info.json`,
    "usage",
  ]);
});

test("prefer beats priority, and MORTISE_PREFER beats prefer", (t) => {
  const project = createApp(
    t,
    {
      ...provider("german", "german", saying("hallo"), { priority: 5 }),
      "mortise.config.json": { services: { [GREETER]: { prefer: ["french"] } } },
    },
    "log(await greetings());",
  );
  const run = (MORTISE_PREFER) => project.node([cli, "run", "app"], { env: { MORTISE_PREFER } });
  assert.deepEqual(linesOf(run("")), ["salut,hallo,hello"]);
  assert.deepEqual(linesOf(run(`other#Service=x; ${GREETER}=english`)), ["hello,hallo,salut"]);
  assert.deepEqual(linesOf(run("english")), ["hello,salut,hallo"]);
  assert.match(run(GREETER).stderr, /MORTISE_PREFER has an entry that can't be read/);
});

for (const [title, files, reason] of [
  [
    "can't be found",
    {
      "english/module-info.json": provider("english", "english", "", { with: "./gone.js" })["english/module-info.json"],
    },
    /gone\.js\) failed: \[missing-file\] there is no such file/,
  ],
  ["lacks its export", { "english/p.js": "export const other = 1;" }, /the file has no export named default/],
  [
    "imports what it may not",
    { "english/p.js": 'import "../api/secret.cjs";' },
    /\[not-exported\] english imports secret\.cjs/,
  ],
  [
    "throws in its constructor",
    { "english/p.js": "export default class { constructor() { throw 'text'; } }" },
    /failed: text$/,
  ],
  [
    "is defined for another service",
    { "english/p.js": `${IMPORTS}export default defineProvider(defineService("api#Other"), () => 1);` },
    /defined as a provider of api#Other/,
  ],
  [
    "needs itself",
    provider(
      "english",
      "english",
      `${IMPORTS}export default defineProvider(Greeter, ({ module }) => module.load(Greeter).first());`,
      {},
      USES,
    ),
    /it needs itself: english \(api#Greeter\) -> english/,
  ],
  [
    "needs itself at its top level",
    provider(
      "english",
      "english",
      `${IMPORTS}export default await moduleOf(import.meta).load(Greeter).first();`,
      {},
      USES,
    ),
    /it needs itself/,
  ],
  [
    "needs fresh copies of itself",
    provider(
      "english",
      "english",
      `${IMPORTS}export default defineProvider(Greeter, ({ module }) => module.load(Greeter).providers()[0].create());`,
      {},
      USES,
    ),
    /it needs itself/,
  ],
]) {
  test(`a provider that ${title} gives provider-failed`, (t) => {
    const [code, hasCause, message] = runApp(
      t,
      files,
      'const error = await errorOf(greetings);\nlog(error.code);\nlog("cause" in error);\nlog(error.message);',
    );
    assert.deepEqual([code, hasCause], ["provider-failed", "true"]);
    assert.match(message, /^the provider english of api#Greeter \(english, in english\/\w+\.js\) failed: /);
    assert.match(message, reason);
  });
}

test("two providers that wait for each other fail, even if they were asked for separately", (t) => {
  const needing = (name, other) =>
    provider(
      name,
      name,
      `${IMPORTS}export default defineProvider(Greeter, async ({ module }) => { await globalThis.meet(); return module.load(Greeter).get("${other}"); });`,
      {},
      USES,
    );
  const lines = runApp(
    t,
    { ...needing("english", "french"), ...needing("french", "english") },
    `const waiting = [];
globalThis.meet = () => new Promise((resolve) => waiting.push(resolve) === 2 && waiting.forEach((each) => each()));
const errors = await Promise.all(self.load(Greeter).providers().map((provider) => errorOf(provider.get)));
log(errors.map((error) => /needs itself/.test(error.message)).join());`,
  );
  assert.deepEqual(lines, ["true,true"]);
});

test("a provider may use another, and itself once it is made", (t) => {
  const source = `${IMPORTS}export default defineProvider(Greeter, async ({ module }) => {
  const french = await module.load(Greeter).get("french");
  const later = new Promise((resolve) => setTimeout(resolve)).then(() => module.load(Greeter).all());
  return { greet: async () => french.greet() + (await later).length };
});`;
  assert.deepEqual(runApp(t, provider("english", "english", source, {}, USES), "log(await greetings());"), [
    "salut2,salut",
  ]);
});

test("a failed attempt is undone, and the next call tries again", (t) => {
  const source = `${IMPORTS}let tries = 0;
export default defineProvider(Greeter, ({ onClose }) => {
  const attempt = ++tries;
  onClose(() => console.log("undo", attempt));
  if (attempt === 1) throw new Error("not yet");
  return { greet: () => "hello" };
});`;
  assert.deepEqual(runApp(t, { "english/p.js": source }, "log(await codeOf(greetings));\nlog(await greetings());"), [
    "undo 1",
    "provider-failed",
    "hello,salut",
    "undo 2",
  ]);
});

test("a schema refuses a provider, and leaves a sound one as it is", (t) => {
  const lines = runApp(
    t,
    {
      ...installed("zod"),
      "api/module-info.json": { ...base["api/module-info.json"], requires: ["zod"] },
      "api/index.js": `import { defineService } from "mortise";
import { z } from "zod";
export const Greeter = defineService("${GREETER}", { schema: z.object({ greet: z.custom((value) => typeof value === "function", "no function") }) });`,
      "english/p.js": "export default { greet: 1 };",
      "french/p.js": 'export default class { #word = "salut"; greet() { return this.#word; } }',
    },
    "const sound = await self.load(Greeter).all({ onError: (error, provider) => log(provider.id, error.code, error.cause.message) });\nlog(sound[0].greet());",
  );
  assert.deepEqual(lines, [
    "english provider-failed it doesn't match the service's schema: greet: no function",
    "salut",
  ]);
});

test("min and max are checked before anything starts", (t) => {
  const project = createApp(t, {
    ...app({ uses: [{ service: GREETER, max: 1 }], activator: "./a.js" }),
    "app/a.js": activator("app"),
  });
  const { status, stdout, stderr } = project.mortise("run", "app");
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, /error\[provider-count\] app accepts at most 1 provider/);
});

test("the service of an absent static requirement has no providers", (t) => {
  const files = app({
    requires: ["api", { module: "metrics", static: true }],
    uses: [{ service: "metrics#Meter", min: 1 }],
  });
  assert.deepEqual(runApp(t, files, 'log(await self.load({ id: "metrics#Meter" }).all());'), ["[]"]);
});

test("a consumer sees its own layer, ancestors and descendants, deepest first, and from narrows that", (t) => {
  const lines = runApp(
    t,
    {
      ...provider("german", "german", saying("hallo"), {}, USES),
      "mortise.config.json": {
        layers: [
          { name: "base", modules: ["api", "english"] },
          { name: "app", modules: ["app"] },
          { name: "below", modules: ["french"] },
          { name: "beside", modules: ["german"], parents: ["base"] },
        ],
      },
    },
    `const ids = (loader) => loader.providers().map((provider) => provider.id).join();
log(ids(self.load(Greeter)), ids(self.load(Greeter, { from: self.layer.parents[0] })), ids(self.application.module("german").load(Greeter)));`,
  );
  assert.deepEqual(lines, ["french,english english german,english"]);
});
