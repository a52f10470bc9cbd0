// The ways in which a bundler takes in a file without a plain import of it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertPrinted, createDemo, errorsOfCheck, outputOf, succeeded } from "./support.js";
import { bundle, BUNDLERS } from "./tools.js";

const base = {
  "package.json": { type: "module" },
  "mortise.config.json": { ignore: ["out", "build.*"] },
  "lib/module-info.json": { name: "lib", exports: { "./open/*": "./open/*" } },
  "app/module-info.json": { name: "app", requires: ["lib"] },
};
for (const folder of ["open", "shut"]) {
  for (const name of ["computed", "glob", "context", "worker"])
    base[`lib/${folder}/${name}/a.js`] = `export default "${name}";`;
  base[`lib/${folder}/a.png`] = "picture";
  base[`lib/${folder}/a.css`] = "a { color: red }";
}

/** Each gives the files of app/ that reach into `folder`. The first of them logs the form's name. */
const FORMS = {
  computed: (folder) => ({
    "computed.js": `const name = globalThis.unknown ?? "a";
import(\`${folder}/computed/\${name}.js\`).then((all) => console.log(all.default));`,
  }),
  glob: (folder) => ({
    "glob.js": `for (const all of Object.values(import.meta.glob("${folder}/glob/*.js", { eager: true }))) console.log(all.default);`,
  }),
  context: (folder) => ({
    "context.cjs": `console.log(require.context("${folder}/context", false, /js$/)("./a.js").default);`,
  }),
  url: (folder) => ({
    "url.js": `globalThis.picture = new URL("${folder}/a.png", import.meta.url);\nconsole.log("url");`,
  }),
  worker: (folder) => ({
    "worker.js": `globalThis.start = () => new Worker(new URL("${folder}/worker/a.js", import.meta.url), { type: "module" });
console.log("worker");`,
  }),
  style: (folder) => ({
    "style.js": 'import "./outer.css";\nconsole.log("style");',
    "outer.css": '@import "./inner.css";',
    "inner.css": `@import "${folder}/a.css";`,
  }),
};

const page = {
  ...BUNDLERS.Vite,
  script: BUNDLERS.Vite.script.replace(
    'ssr: "app/main.js"',
    'modulePreload: false, rollupOptions: { input: "app/main.js", output: { entryFileNames: "main.js" } }',
  ),
};

for (const [name, tool, forms] of [
  ["esbuild", BUNDLERS["esbuild, ES modules"], ["computed", "style"]],
  ["Vite, for a server", BUNDLERS.Vite, ["computed", "glob", "style"]],
  ["Vite, for a page", page, ["computed", "glob", "style", "url", "worker"]],
  ["webpack", BUNDLERS.webpack, ["computed", "context", "glob", "style", "url", "worker"]],
  ["Rspack", BUNDLERS.Rspack, ["computed", "context", "glob", "url", "worker"]],
]) {
  test(`${name}: ${forms.join(", ")} work where they may, and are refused as check refuses them`, (t) => {
    const project = createDemo(t, {}, { base, install: "link", tools: tool.packages });
    const build = (folder) => {
      const files = forms.map((form) => Object.entries(FORMS[form](`../lib/${folder}`)));
      project.write(Object.fromEntries(files.flat().map(([file, text]) => [`app/${file}`, text])));
      project.write({ "app/main.js": files.map(([[first]]) => `import "./${first}";`).join("\n") });
      return bundle(project, tool);
    };

    succeeded(build("open"));
    const { stdout } = succeeded(project.node([`out/${tool.main ?? "main.js"}`]));
    assert.deepEqual(stdout.trim().split("\n").sort(), forms);

    const refused = build("shut");
    assert.equal(refused.status, 1, outputOf(refused));
    const expected = errorsOfCheck(project);
    assert.equal(expected.length, forms.length);
    for (const text of expected) assertPrinted(outputOf(refused), text);
  });
}

test("Vite's dev server refuses a style and a URL, and serves them once they are mended", (t) => {
  const filesFor = (folder) =>
    Object.entries({ ...FORMS.style(folder), ...FORMS.url(folder) }).map(([file, text]) => [`app/${file}`, text]);
  const project = createDemo(t, Object.fromEntries(filesFor("../lib/shut")), { base, tools: ["vite"] });
  const expected = errorsOfCheck(project);
  const script = `const server = await (await import("vite")).createServer({
  configFile: false, logLevel: "silent", plugins: [plugin], server: { middlewareMode: true, ws: false, watch: null },
});
const ask = (url) => server.environments.client.transformRequest(url).then(() => "served", ({ message }) => message);
const askAll = async () => console.log([await ask("/app/outer.css"), await ask("/app/url.js")].join("\\n"));
await askAll();
for (const [file, text] of ${JSON.stringify(filesFor("../lib/open"))}) (await import("node:fs")).writeFileSync(file, text);
await askAll();
await server.close();`;
  const { stdout } = succeeded(bundle(project, { adapter: "vite", script }));
  assert.equal(expected.length, 2);
  for (const text of expected) assertPrinted(stdout, text);
  assert.match(stdout, /\nserved\nserved\n$/);
});
