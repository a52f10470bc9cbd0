// As runtime.js, with `extra/` outside the boot layer for the program to open by itself.
import { base as runtime, GREETER, main, provider, saying } from "./runtime.js";

export const base = {
  ...runtime,
  "mortise.config.json": { layers: [{ name: "host", modules: ["api", "app", "english"] }] },
};

export const plugin = (name, source, provision, descriptor) => ({
  ...provider(`extra/${name}`, name, source, provision, descriptor),
  [`extra/${name}/package.json`]: { name, version: "1.0.0", type: "module" },
});
export const OPEN = 'const plugins = await self.layer.openPlugins("extra");\n';
const activator = (name) =>
  `export const start = () => console.log("start ${name}");\nexport const stop = () => console.log("stop ${name}");`;

export const cases = {
  "a plugin comes and goes": {
    files: {
      ...plugin("dutch", saying("hoi")),
      ...main(
        `${OPEN}console.log(await greetings());\nawait plugins.unload("dutch");\nconsole.log(await greetings());`,
      ),
    },
    stdout: "hoi,hello\nhello",
  },
  "reload sees a change in an imported file": {
    files: {
      ...plugin("dutch", 'import { word } from "./word.js";\nexport default { greet: () => word };'),
      "extra/dutch/word.js": 'export const word = "hoi";',
      ...main(`${OPEN}console.log(await greetings());
(await import("node:fs")).writeFileSync("extra/dutch/word.js", 'export const word = "dag";');
await plugins.reload("dutch");
console.log(await greetings());`),
    },
    stdout: "hoi,hello\ndag,hello",
  },
  "a bad plugin fails alone": {
    files: {
      ...plugin("dutch", saying("hoi")),
      ...plugin("future", saying("beep"), {}, { requires: [{ module: "api", version: "^2" }] }),
      ...main(
        `${OPEN}console.log(plugins.list().map((p) => p.name + " " + p.state).sort().join(), await greetings());`,
      ),
    },
    stdout: "dutch active,future failed hoi,hello",
  },
  "the host's copy of the API wins": {
    files: {
      ...plugin("dutch", `import { seen } from "api";\nseen.push("dutch");\n${saying("hoi")}`),
      "extra/dutch/node_modules/api/package.json": {
        name: "api",
        version: "1.0.0",
        type: "module",
        exports: "./index.js",
      },
      "extra/dutch/node_modules/api/module-info.json": runtime["api/module-info.json"],
      "extra/dutch/node_modules/api/index.js": runtime["api/index.js"],
      ...main(`${OPEN}await greetings();\nconsole.log((await import("api")).seen.join());`),
    },
    stdout: "dutch",
  },
  "providers start first and stop last": {
    files: {
      "app/module-info.json": {
        name: "app",
        requires: ["api"],
        uses: [GREETER],
        main: "./main.js",
        activator: "./a.js",
      },
      "app/a.js": activator("app"),
      ...provider("english", "english", saying("hello"), {}, { activator: "./a.js" }),
      "english/a.js": activator("english"),
      ...main('console.log("main");'),
    },
    stdout: "start english\nstart app\nmain\nstop app\nstop english",
  },
  "a resource of a module that is read": {
    files: {
      "api/module-info.json": { ...runtime["api/module-info.json"], resources: "./data" },
      "api/data/motd.txt": "welcome",
      ...main('console.log((await import("node:fs")).readFileSync(self.resource("motd.txt"), "utf8"));'),
    },
    stdout: "welcome",
  },
  "200 reloads of 1 MB of state leave no trace": {
    files: {
      ...plugin(
        "heavy",
        `export const state = new Array(131072).fill(0.5);\nexport default { greet: () => state.length };`,
      ),
      ...main(`(await import("node:v8")).setFlagsFromString("--expose-gc");
const collect = (await import("node:vm")).runInNewContext("gc");
const heap = async () => { await new Promise(setImmediate); collect(); collect(); return process.memoryUsage().heapUsed / 2 ** 20; };
${OPEN}await greetings();
const before = await heap();
for (let i = 0; i < 200; i++) { await plugins.reload("heavy"); await greetings(); }
// The optimising compiler holds on to what it is working on, for as long as its thread takes.
let growth = Infinity;
for (const end = Date.now() + 30_000; growth >= 20 && Date.now() < end; ) growth = (await heap()) - before;
console.log(await greetings(), growth < 20 ? "flat" : growth);`),
    },
    stdout: "131072,hello flat",
  },
  "process.exit in a worker plugin spares the host": {
    files: {
      ...plugin("quitter", "export default { greet() { process.exit(3); } };"),
      ...main(`const plugins = await self.layer.openPlugins("extra", { isolation: "worker" });
const quitter = await self.load(Greeter).get("quitter");
console.log(await quitter.greet().catch(() => "rejected"), plugins.list()[0].state, await greetings());
await plugins.close();`),
    },
    stdout: "rejected failed hello",
  },
};
