// What the project file and Node's flags decide also holds in layers that open later, and in their threads.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cli } from "../../support/project.js";
import { createHost, GREETER, linesOf, plugin, provider, runHost, saying } from "./support.js";

test("a provider is bound where one of its conditions holds", (t) => {
  const provides = [
    { service: GREETER, id: "server", with: "./p.js", when: ["deno", "node"] },
    { service: GREETER, id: "page", with: "./absent.js", when: ["browser"] },
    { service: GREETER, id: "debug", with: "./p.js", when: ["development"] },
  ];
  const source = `import { moduleOf } from "mortise";
import { Greeter } from "api";
export default { greet: () => moduleOf(import.meta).load(Greeter).providers().map(({ id }) => id).join() };`;
  const project = createHost(
    t,
    {
      ...provider("english", "english", saying("hello"), { when: ["browser"] }),
      ...plugin("dutch", source, {}, { provides, uses: [GREETER] }),
    },
    `log(await self.load(Greeter).one().catch((error) => error.code));
for (const isolation of ["none", "worker"]) {
  const plugins = await self.layer.openPlugins("extra", { isolation });
  await plugins.reload("dutch");
  log(await (await self.load(Greeter).get("server")).greet());
  await plugins.close();
}`,
  );
  const run = (...flags) => linesOf(project.node([...flags, cli, "run", "app"]));
  assert.deepEqual(run(), ["provider-count", "server", "server"]);
  assert.deepEqual(run("--conditions=development"), ["provider-count", "server,debug", "server,debug"]);
});

test("constraints hold for opened layers, plugins and workers, by tag and by folder", (t) => {
  const source = `const codeOf = (loading) => loading.then(() => "allowed", (error) => error.code);
export default { greet: async () => String(await Promise.all([import("node:os"), import("english"), import("node:url")].map(codeOf))) };`;
  const lines = runHost(
    t,
    {
      "mortise.config.json": {
        layers: [{ name: "host", modules: ["api", "app", "english"] }],
        tags: { guest: ["./extra/*"], inner: ["english"] },
        constraints: [
          { from: "tag:guest", deny: ["node:os"] },
          { from: "tag:own", deny: ["tag:inner"] },
        ],
      },
      "english/index.js": "",
      ...plugin("dutch", source, {}, { tags: ["own"], requires: ["api", "english"] }),
    },
    `for (const isolation of ["none", "worker"]) {
  for (const open of [() => self.layer.open({ modules: ["extra/*"], isolation }), () => self.layer.openPlugins("extra", { isolation })]) {
    const opened = await open();
    log(await (await self.load(Greeter).get("dutch")).greet());
    await opened.close();
  }
}`,
  );
  assert.deepEqual(lines, Array(4).fill("forbidden,forbidden,allowed"));
});
