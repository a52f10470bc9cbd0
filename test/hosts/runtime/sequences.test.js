// Random sequences of opening, reloading and closing, with failures injected. Whatever happens, nothing may be left.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { createHost, GREETER, plugin } from "./support.js";

const NAMES = ["a", "b", "c"];
const REQUIRES = { a: [], b: ["a"], c: [] };
const FAULTS = ["none", "none", "none", "descriptor", "load", "start", "create", "stop", "dispose"];

// Everything that a plugin acquires holds a real timer, and is entered in a ledger on the host until it is released.
const TOOLS = `import { moduleOf } from "mortise";
import { fault } from "./fault.js";
const failAt = (step) => { if (fault === step) throw new Error(step); };
async function acquire(what) {
  const ledger = await moduleOf(import.meta).load({ id: "api#Ledger" }).one();
  const entry = await ledger.enter(what);
  const timer = setInterval(() => {}, 1000);
  return () => (clearInterval(timer), ledger.strike(entry));
}
failAt("load");`;

const files = {
  "english/module-info.json": {
    name: "english",
    requires: ["api"],
    provides: [{ service: "api#Ledger", with: "./p.js" }],
  },
  "english/p.js": `let count = 0;
export default {
  open: new Map(),
  twice: 0,
  enter(what) { this.open.set(++count, what); return count; },
  strike(entry) { if (!this.open.delete(entry)) this.twice++; },
  total: () => count,
};`,
  "app/module-info.json": { name: "app", requires: ["api"], uses: [GREETER, "api#Ledger"], main: "./main.js" },
};
for (const name of NAMES) {
  const source = `${TOOLS}
import { defineProvider } from "mortise";
export default defineProvider({ id: "${GREETER}" }, async ({ onClose }) => {
  onClose(await acquire("onClose of a provider"));
  failAt("create");
  const release = await acquire("instance");
  return { greet: () => "${name}", async [Symbol.asyncDispose]() { await release(); failAt("dispose"); } };
});`;
  const descriptor = { requires: ["api", ...REQUIRES[name]], uses: ["api#Ledger"], activator: "./a.js" };
  Object.assign(files, plugin(name, source, {}, descriptor), {
    [`extra/${name}/fault.js`]: 'export const fault = "none";',
    [`extra/${name}/a.js`]: `${TOOLS}
let release;
export async function start({ onClose }) {
  onClose(await acquire("onClose of an activator"));
  failAt("start");
  if (fault === "hang") await new Promise(() => {});
  release = await acquire("activator");
}
export async function stop() { await release(); failAt("stop"); }`,
  });
}

const DRIVER = `const { sequences, isolation, timeout } = JSON.parse(fs.readFileSync("sequences.json", "utf8"));
const ledger = await self.load({ id: "api#Ledger" }).one();
const descriptors = Object.fromEntries(["a", "b", "c"].map((name) => [name, fs.readFileSync(\`extra/\${name}/module-info.json\`)]));
const handles = () => process.getActiveResourcesInfo().filter((kind) => !/Pipe|TTY|Immediate|Req/.test(kind));
const unexpected = [];
await self.layer.open({ modules: [] }).then((layer) => layer.close());
const before = handles();
const count = (kinds, kind) => kinds.filter((each) => each === kind).length;
const newHandles = () => handles().filter((kind, _, kinds) => count(kinds, kind) > count(before, kind));
for (const steps of sequences) {
  const top = await self.layer.open({ modules: [] });
  const [pending, layers] = [[], []];
  let plugins = await top.openPlugins("extra", { isolation, timeout });
  const actions = {
    reload: (name) => plugins.reload(name),
    unload: (name) => plugins.unload(name),
    use: () => self.load(Greeter).all({ onError() {} }),
    create: () => Promise.all(self.load(Greeter).providers().map((provider) => provider.create())),
    open: async (name) => layers.push(await (plugins.layer("a") ?? top).open({ modules: ["extra/" + name], isolation, timeout })),
    close: () => layers.shift()?.close(),
    reopen: async () => { try { await plugins.close(); } finally { plugins = await top.openPlugins("extra", { isolation, timeout }); } },
  };
  for (const { action, name, fault, waits } of steps) {
    fs.writeFileSync(\`extra/\${name}/fault.js\`, \`export const fault = "\${fault}";\`);
    fs.writeFileSync(\`extra/\${name}/module-info.json\`, fault === "descriptor" ? "{" : descriptors[name]);
    pending.push((async () => actions[action](name))().catch((error) => /^[a-z-]+$/.test(error.code ?? "") || unexpected.push(error.stack)));
    if (waits) await pending.at(-1);
  }
  await top.close().catch((error) => error.code === "stop-failed" || unexpected.push(error.stack));
  await Promise.all(pending);
}
// What was still being made when its layer closed is undone as it arrives.
// A timer counts as a handle until its callback has returned, hence the immediate.
const pause = () => new Promise((resolve) => setTimeout(() => setImmediate(resolve), 10));
for (const end = Date.now() + 60_000; ledger.open.size + newHandles().length > 0 && Date.now() < end; ) await pause();
log(JSON.stringify({ left: [...ledger.open.values()], twice: ledger.twice, handles: newHandles(), layers: self.application.layers.length, unexpected }));
log(ledger.total());`;

const step = (faults) =>
  fc.record({
    action: fc.constantFrom("reload", "reload", "unload", "use", "use", "create", "open", "close", "reopen"),
    name: fc.constantFrom(...NAMES),
    fault: fc.constantFrom(...faults),
    waits: fc.boolean(),
  });

const NEVER = 600_000;

// A short limit may cut any step short, so only without one is there a least number of things that were acquired.
for (const { title, isolation = "none", count, length, faults = FAULTS, timeout = NEVER, least = count * 5 } of [
  { title: "in the host's thread", count: 40, length: 12 },
  { title: "with activators that hang", count: 15, length: 12, faults: [...FAULTS, "hang"], timeout: 50, least: 0 },
  { title: "in workers", isolation: "worker", count: 2, length: 8 },
]) {
  test(`random sequences leave no instance undisposed and no handle open, ${title}`, (t) => {
    const sequences = fc.sample(fc.array(step(faults), { minLength: length, maxLength: length }), {
      seed: 4,
      numRuns: count,
    });
    const project = createHost(t, { ...files, "sequences.json": { sequences, isolation, timeout } }, DRIVER);
    const { status, stdout, stderr } = project.mortise("run", "app");
    assert.equal(status, 0, stderr);
    const [outcome, acquired] = stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    assert.deepEqual(outcome, { left: [], twice: 0, handles: [], layers: 1, unexpected: [] });
    assert.ok(acquired >= least, `only ${acquired} things were acquired`);
  });
}
