// One project and one set of refusals, for every bundler and test runner.
const GREETER = "@demo/api#Greeter";
const FRAGILE = "@demo/api#Fragile";

const activator = (name) => `const events = (globalThis.demoEvents ??= []);
export async function start() { await new Promise((done) => setTimeout(done, 10)); events.push("start ${name}"); }
export function stop() { events.push("stop ${name}"); }`;

const provider = (name, entries, files, more) => ({
  [`${name}/module-info.json`]: {
    name: `@demo/${name}`,
    requires: ["@demo/api"],
    provides: entries.map((entry) => ({ service: GREETER, ...entry })),
    ...more,
  },
  ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text])),
});

/** No module is linked into node_modules, so only the descriptors lead to them. */
export const demo = {
  "package.json": { name: "demo", private: true, type: "module", dependencies: { plugged: "1.0.0" } },
  "mortise.config.json": {
    ignore: ["out", ".next", "*.config.*", "build.*"],
    services: { [GREETER]: { prefer: ["fr"], disable: ["de"] } },
    patch: { "@demo/french": { properties: { mark: "!" } } },
  },

  "api/module-info.json": {
    name: "@demo/api",
    exports: { ".": "./src/index.js" },
    activator: "./src/activator.js",
    resources: "./resources",
  },
  "api/src/index.js": `import { defineService } from "mortise";
export const Greeter = defineService("${GREETER}");
const validate = (value) => (value.greet ? {} : { issues: [{ message: "it can't greet" }] });
export const Fragile = defineService("${FRAGILE}", { schema: { "~standard": { validate } } });
export const Unused = defineService("@demo/api#Unused");
export { moduleOf as ownerOf } from "mortise";`,
  "api/src/private.js": "export const secret = 1;",
  "api/src/activator.js": activator("api"),
  "api/resources/motto.txt": "be kind",
  "api/resources/texts/en.json": '{ "hi": "hello" }',

  ...provider(
    "english",
    [
      { with: "./english.js#English", id: "en", priority: 5, properties: { region: "uk" } },
      { with: "./german.js", id: "de" },
      { with: "./browser.js", id: "web", when: ["browser"] },
      { with: "./node.js", id: "os", when: ["node"], priority: -1 },
    ],
    {
      "english.js": `import { moduleOf as own } from "mortise";
(globalThis.demoEvents ??= []).push("load english");
export class English { greet() { return "ENGLISH from " + own(import.meta).name; } }`,
      "german.js": `export default { greet: () => "GERMAN" };`,
      "browser.js": `export default { greet: () => "BROWSER" };`,
      "node.js": `import { sep } from "node:path";\nexport default { greet: () => "NODE " + sep.length };`,
    },
  ),
  ...provider(
    "french",
    [
      { with: "./french.js", id: "fr" },
      { service: FRAGILE, with: "./fragile.js#Throwing", id: "throwing" },
      { service: FRAGILE, with: "./fragile.js#mute", id: "mute" },
      { service: FRAGILE, with: "./then.js#sound", id: "then" },
    ],
    {
      "french.js": `import { defineProvider } from "mortise";
import { Greeter } from "@demo/api";
export default defineProvider(Greeter, async ({ properties, onClose }) => {
  onClose(() => globalThis.demoEvents.push("close french"));
  return { greet: () => "FRENCH" + properties.mark };
});`,
      "fragile.js": `export class Throwing { constructor() { throw new Error("no luck"); } }\nexport const mute = {};`,
      "then.js": `export const sound = { greet: () => "THEN" };\nexport function then() {}`,
      "activator.js": activator("french"),
    },
    { activator: "./activator.js", properties: { mark: "?" } },
  ),

  "node_modules/plugged/package.json": { name: "plugged", version: "1.0.0", type: "module", exports: "./index.js" },
  "node_modules/plugged/module-info.json": {
    requires: ["@demo/api"],
    provides: [{ service: GREETER, with: "./index.js" }],
  },
  "node_modules/plugged/index.js": `import{moduleOf as t}from"mortise";import{Greeter as e}from"@demo/api";
export default{greet:()=>t(import.meta).name+" "+e.id};`,

  "stray/module-info.json": { name: "@demo/stray", exports: { ".": "./index.js" }, activator: "./activator.js" },
  "stray/index.js": "export const stray = 1;",
  "stray/activator.js": activator("STRAY"),

  "app/module-info.json": {
    name: "@demo/app",
    requires: ["@demo/api"],
    uses: [{ service: GREETER, min: 1 }, FRAGILE],
    builtins: ["fs"],
    main: "./main.js",
    activator: "./activator.js",
  },
  "app/activator.js": activator("app"),
  "app/main.js": `import { observe } from "./observe.js";\nobserve().then((seen) => console.log(JSON.stringify(seen)));`,
  "app/observe.js": `import { moduleOf, MortiseError } from "mortise";
import { Fragile, Greeter, Unused } from "@demo/api";

const self = moduleOf(import.meta);
const greeters = self.load(Greeter);
const failureOf = async (work) => {
  try { await work(); } catch (error) { return [error instanceof MortiseError, error.code, error.message]; }
};
const read = async (url) =>
  url.protocol === "file:" ? process.getBuiltinModule("node:fs").readFileSync(url, "utf8") : (await fetch(url)).text();

export async function observe({ closes = true, reads = true } = {}) {
  const seen = { name: self.name, text: "moduleOf(import.meta)" };
  seen.providers = greeters.providers().map(({ id, module, priority, properties }) => [id, module.name, priority, properties]);
  seen.first = (await greeters.first()).greet();
  seen.before = [...globalThis.demoEvents];
  seen.all = (await greeters.all()).map((each) => each.greet());
  seen.isShared = (await greeters.get("en")) === (await greeters.get("en"));
  seen.thenable = (await self.load(Fragile).get("then")).greet();
  seen.failures = [
    await failureOf(() => greeters.one()),
    await failureOf(() => greeters.get("de")),
    await failureOf(() => self.load(Fragile).get("throwing")),
    await failureOf(() => self.load(Fragile).get("mute")),
    await failureOf(() => self.load(Unused)),
  ];
  if (reads) {
    const urls = [self.resource("motto.txt"), ...self.resources("**/*.{json,yaml}")];
    seen.resources = [await Promise.all(urls.map(read)), self.resource("nothing") === undefined];
  }
  if (closes) {
    await self.application.close();
    seen.after = globalThis.demoEvents.slice(seen.before.length);
  }
  return seen;
}`,
};

/** Each line is refused. The last needs an alias of "hidden" to api/src/private.js, which `check` can't know of. */
export const ILLEGAL = `import { stray } from "@demo/stray";
import { secret } from "../api/src/private.js";
import { EOL } from "node:os";
import { secret as again } from "hidden";
console.log(stray, secret, again, EOL);
`;

export const ALIAS_REFUSAL = `error[not-exported] @demo/app imports src/private.js, which @demo/api does not export
  app/main.js:4:33`;

/** A requirement that no module meets. */
export const BROKEN_GRAPH = {
  "app/module-info.json": { ...demo["app/module-info.json"], requires: ["@demo/api", "@demo/missing"] },
};

export const TOO_FEW = {
  "app/module-info.json": { ...demo["app/module-info.json"], uses: [{ service: GREETER, min: 9 }, FRAGILE] },
};
