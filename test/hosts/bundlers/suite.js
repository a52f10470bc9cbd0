// The service and enforcement cases for one bundler.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ALIAS_REFUSAL, BROKEN_GRAPH, demo, ILLEGAL, TOO_FEW } from "./cases.js";
import { assertPrinted, createDemo, errorsOfCheck, filesIn, outputOf, seenUnderRun, succeeded } from "./support.js";
import { bundle } from "./tools.js";

const LOCATED = `import { moduleOf } from "mortise";
import { Greeter, ownerOf } from "@demo/api";
import { nameOf } from "./name-of.js";
const self = moduleOf(import.meta), place = new Error().stack.split("\\n")[1];
const opening = self.layer.open({ modules: [] }).catch(({ message }) => message);
Promise.all([self.load(Greeter).all(), opening]).then(([all, refusal]) => {
  const greetings = all.map((each) => each.greet());
  console.log(JSON.stringify({ place, greetings, refusal, names: [nameOf(import.meta), ownerOf(import.meta).name], events: demoEvents }));
});
`;

/** `from` is where the tool is installed. With `only`, the cases that need no more than one build are run. */
export function testBundler(name, tool, { from, isQuick = false } = {}) {
  const create = (t, files) => createDemo(t, files, { install: tool.install, tools: tool.packages, from });
  const main = `out/${tool.main ?? "main.js"}`;

  test(`${name}: a bundle sees what it sees under run`, (t) => {
    const project = create(t);
    assert.equal(outputOf(succeeded(bundle(project, tool))), "");
    const code = [...filesIn(project, "out")].filter(([file]) => !file.endsWith(".map"));
    // A bundle needs neither the sources nor mortise.
    for (const folder of ["api", "app", "english", "french", "node_modules"]) project.remove(folder);
    assert.deepEqual(JSON.parse(succeeded(project.node([main])).stdout), seenUnderRun(t));

    const having = (text) => code.filter(([, source]) => source.includes(text)).map(([file]) => `out/${file}`);
    assert.deepEqual(["GERMAN", "BROWSER", "STRAY"].flatMap(having), []);
    if (tool.isOneFile) return;
    const chunks = ["ENGLISH", "FRENCH"].flatMap(having);
    assert.equal(new Set([...chunks, main]).size, 3, "each provider is in a chunk of its own");
  });

  test(`${name}: illegal imports fail the build as they fail check`, (t) => {
    const project = create(t, { "app/main.js": ILLEGAL });
    const result = bundle(project, tool, { isCommonJs: true });
    assert.equal(result.status, 1, outputOf(result));
    const expected = errorsOfCheck(project);
    assert.equal(expected.length, 3);
    for (const text of [...expected, ALIAS_REFUSAL]) assertPrinted(outputOf(result), text);
    assert.doesNotMatch(outputOf(result), /\n\s+at /);
    assert.deepEqual([...filesIn(project, "out").keys()], []);
  });

  if (isQuick) return;

  test(`${name}: faults of the graph fail the build`, (t) => {
    const project = create(t);
    for (const files of [BROKEN_GRAPH, TOO_FEW]) {
      project.write(files);
      const result = bundle(project, tool);
      assert.equal(result.status, 1, outputOf(result));
      assertPrinted(
        outputOf(result),
        files === TOO_FEW ? "error[provider-count] @demo/app needs at least 9" : errorsOfCheck(project)[0],
      );
    }
  });

  test(`${name}: options, source maps, and import.meta that is handed on`, (t) => {
    const project = create(t, {
      "app/main.js": `${LOCATED}import "@demo/stray";\n`,
      "app/name-of.js": `export { nameOf } from "@demo/api";`,
      "api/src/index.js": `${demo["api/src/index.js"]}\nimport { moduleOf } from "mortise";\nexport const nameOf = (meta) => moduleOf(meta).name;`,
    });
    const options = { root: ".", warn: true, add: ["@demo/stray"], providers: ["en", "plugged"] };
    assertPrinted(
      outputOf(succeeded(bundle(project, tool, { options }))),
      "warning[not-readable] @demo/app imports @demo/stray",
    );
    const seen = JSON.parse(succeeded(project.node(["--enable-source-maps", main])).stdout);
    assert.match(seen.place, /app\/main\.js:4:45\)?$/);
    assert.deepEqual(seen.greetings, ["ENGLISH from @demo/english", "plugged @demo/api#Greeter"]);
    assert.deepEqual(seen.names, ["@demo/app", "@demo/app"]);
    assert.deepEqual(seen.events.toSorted(), ["load english", "start STRAY", "start api", "start app"]);
    assert.match(seen.refusal, /^layer\.open needs Node/);

    const maps = [...filesIn(project, "out")].filter(([file]) => file.endsWith(".map"));
    const sources = maps.flatMap(([, text]) => JSON.parse(text).sourcesContent);
    assert.ok(sources.includes(project.read("app/main.js")), "the map has the source as it was written");
  });

  test(`${name}: activators start without a service, and top-level await gets one`, (t) => {
    const project = create(t, { "app/main.js": `process.on("exit", () => console.log(demoEvents.join()));` });
    succeeded(bundle(project, tool));
    assert.equal(succeeded(project.node([main])).stdout, "start api,start french,start app\n");
    if (/CommonJS|UMD/.test(name)) return;

    project.write({
      "app/main.js": `import { moduleOf } from "mortise";\nimport { Greeter } from "@demo/api";
console.log((await moduleOf(import.meta).load(Greeter).first()).greet());`,
    });
    succeeded(bundle(project, tool));
    assert.equal(succeeded(project.node([main])).stdout, "FRENCH!\n");
  });
}
