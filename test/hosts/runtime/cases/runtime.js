// `api` owns the service Greeter; `app` uses it; `english` and `french` provide it.
export const GREETER = "api#Greeter";
export const provider = (dir, name, source, provision = {}, descriptor = {}) => ({
  [`${dir}/module-info.json`]: {
    name,
    requires: ["api"],
    provides: [{ service: GREETER, with: "./p.js", ...provision }],
    ...descriptor,
  },
  [`${dir}/p.js`]: source,
});
export const saying = (word) => `export default class { greet() { return "${word}"; } }`;
export const main = (body) => ({
  "app/main.js": `import { moduleOf } from "mortise";
import { Greeter } from "api";
const self = moduleOf(import.meta);
const greetings = async () => (await Promise.all((await self.load(Greeter).all()).map((g) => g.greet()))).join();
const codeOf = async (f) => { try { await f(); return "allowed"; } catch (error) { return error.code; } };
${body}`,
});

export const base = {
  "package.json": { name: "project", private: true, type: "module" },
  "api/module-info.json": { name: "api", version: "1.0.0", exports: { ".": "./index.js" } },
  "api/index.js": `import { defineService } from "mortise";\nexport const Greeter = defineService("${GREETER}");\nexport const seen = [];`,
  "api/secret.cjs": "module.exports = 1;",
  "app/module-info.json": { name: "app", requires: ["api"], uses: [GREETER], main: "./main.js" },
  ...provider("english", "english", saying("hello")),
  ...provider("french", "french", saying("salut")),
};

export const cases = {
  "providers in name order": { files: main("console.log(await greetings());"), stdout: "hello,salut" },
  "priority comes first": {
    files: {
      ...provider("french", "french", saying("salut"), { priority: 1 }),
      ...main("console.log(await greetings());"),
    },
    stdout: "salut,hello",
  },
  "the project file disables one": {
    files: {
      "mortise.config.json": { services: { [GREETER]: { disable: ["english"] } } },
      ...main("console.log(await greetings());"),
    },
    stdout: "salut",
  },
  "picking by id loads no other code": {
    files: {
      "english/p.js": 'console.log("loaded");\nexport default {};',
      ...main(
        'const g = self.load(Greeter);\nconsole.log(g.providers().map((p) => p.id).join(), (await g.get("french")).greet());',
      ),
    },
    stdout: "english,french salut",
  },
  "a service that is not declared": {
    files: {
      "app/module-info.json": { name: "app", requires: ["api"], main: "./main.js" },
      ...main("console.log(await codeOf(greetings));"),
    },
    stdout: "undeclared-use",
  },
  "binding grants no read": {
    files: main('console.log(await codeOf(() => import("../english/p.js")));'),
    stdout: "not-readable",
  },
  "a computed import of an internal file": {
    files: main('console.log(await codeOf(() => import("../api/" + "secret.cjs")));'),
    stdout: "not-exported",
  },
  "require of an internal file": {
    files: {
      "app/c.cjs": 'exports.peek = () => require("../api/secret.cjs");',
      ...main('console.log(await codeOf((await import("./c.cjs")).peek));'),
    },
    stdout: "not-exported",
  },
  "a provider that throws": {
    files: {
      "english/p.js": 'throw new Error("no dictionary");',
      ...main(
        "const ok = await self.load(Greeter).all({ onError: (e) => console.log(e.code, e.cause.message) });\nconsole.log(ok.length);",
      ),
    },
    stdout: "provider-failed no dictionary\n1",
  },
  "TypeScript without a build": {
    files: {
      "app/module-info.json": { name: "app", main: "./main.ts" },
      "app/main.ts": 'import { Tone } from "./tone.js";\nconst tone: Tone = Tone.Warm;\nconsole.log(Tone[tone]);',
      "app/tone.ts": "export enum Tone { Cold, Warm }",
    },
    stdout: "Warm",
  },
  "an installed provider is bound": {
    files: {
      "package.json": { name: "project", type: "module", dependencies: { german: "1.0.0" } },
      "node_modules/german/package.json": { name: "german", version: "1.0.0", type: "module" },
      ...provider("node_modules/german", "german", `import "api";\n${saying("hallo")}`),
      ...main("console.log(await greetings());"),
    },
    stdout: "hello,salut,hallo",
  },
  "a broken graph runs nothing": {
    files: {
      "app/module-info.json": { name: "app", requires: ["absent"], main: "./main.js" },
      "app/main.js": 'console.log("ran");',
    },
    stdout: "",
    fails: "module-not-found",
  },
};
