// The bundlers' own settings go on working beside the plugin.
import assert from "node:assert/strict";
import { test } from "node:test";
import { demo } from "./cases.js";
import { createDemo, seenUnderRun, succeeded } from "./support.js";
import { bundle, BUNDLERS } from "./tools.js";

/** The demo, in which a file of another module uses a global that the application supplies. */
const SHIMMED = {
  "app/shim.js": "export const shimmed = 1;",
  "api/src/index.js": `${demo["api/src/index.js"]}\nif (shimmed !== 1) throw new Error("no shim");`,
};

/** Like webpack-node-externals, they leave every name to Node. */
const OUTSIDE = String.raw`(/^[\w@]/.test(request) ? "commonjs " + request : undefined)`;
const EXTERNALS = {
  "reads its arguments": `function () { const [{ request }, done] = arguments; done(null, ${OUTSIDE}); }`,
  "is async": `async ({ request }) => ${OUTSIDE}`,
  "calls back": `({ request }, done) => done(null, ${OUTSIDE})`,
};

function assertWorks(t, tool, [anchor, setting], files) {
  const project = createDemo(t, files, { install: "link", tools: tool.packages });
  succeeded(bundle(project, { ...tool, script: tool.script.replace(anchor, () => setting) }));
  assert.deepEqual(JSON.parse(succeeded(project.node([`out/${tool.main ?? "main.js"}`])).stdout), seenUnderRun(t));
}

test("esbuild: inject", (t) => {
  assertWorks(t, BUNDLERS["esbuild, ES modules"], ["bundle: true", 'bundle: true, inject: ["app/shim.js"]'], SHIMMED);
});

for (const name of ["webpack", "Rspack"]) {
  const tool = BUNDLERS[name];

  test(`${name}: ProvidePlugin`, (t) => {
    const provided = 'new webpack.ProvidePlugin({ shimmed: [process.cwd() + "/app/shim.js", "shimmed"] })';
    assertWorks(t, tool, ["[plugin]", `[plugin, ${provided}]`], SHIMMED);
  });

  test(`${name}: an entry that depends on another`, (t) => {
    const entry = '{ shared: "./app/shared.js", main: { import: "./app/main.js", dependOn: "shared" } }';
    assertWorks(t, tool, ['"./app/main.js"', entry], { "app/shared.js": 'import "@demo/api";' });
  });

  for (const [how, externals] of Object.entries(EXTERNALS)) {
    test(`${name}: a function for externals that ${how}`, (t) => {
      assertWorks(t, tool, ["plugins:", `externals: [${externals}], plugins:`]);
    });
  }
}
