import assert from "node:assert/strict";
import { existsSync, linkSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { create, Header, list } from "tar";
import { workspace } from "../../tools/check/workspace.js";
import { cli, createProject } from "../../support/project.js";

function entry(path, text = "", more = {}) {
  const header = new Header({ path, size: text.length, mode: 0o644, type: "File", ...more });
  header.encode();
  return Buffer.concat([header.block, Buffer.from(text.padEnd(Math.ceil(text.length / 512) * 512, "\0"))]);
}

const archive = (name, ...entries) =>
  gzipSync(
    Buffer.concat([entry("package/module-info.json", JSON.stringify({ name })), ...entries, Buffer.alloc(1024)]),
  );

const WITH_PLUGINS = {
  layers: [
    { name: "host", modules: ["*"] },
    { name: "plugins", plugins: "plugins" },
  ],
};

test("a plugin archive that is absurd or unsound is refused alone, in a small heap", (t) => {
  const refused = {
    bomb: [Buffer.concat(Array(300).fill(gzipSync(Buffer.alloc(2 ** 20)))), /unpacks to more than the limit of 256 MB/],
    climber: [archive("climber", entry("package/../../../../../../out.js")), /would land outside its folder/],
    crowd: [
      archive("crowd", Buffer.concat(Array(20_000).fill(entry("package/a.js")))),
      /more entries than the limit of 20000/,
    ],
    hard: [
      archive("hard", entry("package/a.js", "", { type: "Link", linkpath: "package/../../package.json" })),
      /a link to a file that it doesn't hold/,
    ],
    linker: [archive("linker", entry("package/up", "", { type: "SymbolicLink", linkpath: ".." })), /no file or folder/],
    torn: [archive("torn").subarray(0, 40), /can't be unpacked/],
  };
  const project = workspace(t, {
    "mortise.config.json": WITH_PLUGINS,
    "plugins/sound.tgz": archive("sound"),
    ...Object.fromEntries(Object.entries(refused).map(([name, [bytes]]) => [`plugins/${name}.tgz`, bytes])),
  });
  const { diagnostics, summary } = JSON.parse(
    project.node(["--max-old-space-size=256", cli, "check", "--format", "json"]).stdout,
  );
  assert.deepEqual(
    diagnostics.map(({ code, file }) => `${code} ${file}`),
    Object.keys(refused).map((name) => `invalid-descriptor plugins/${name}.tgz`),
  );
  for (const [index, [, cause]] of Object.values(refused).entries()) assert.match(diagnostics[index].message, cause);
  assert.equal(summary.modules, 4);
  assert.equal(existsSync(project.path("out.js")), false);
});

test("where the cache can't be written, an archive is read from a temporary folder that doesn't stay", (t) => {
  const project = workspace(t, {
    "mortise.config.json": WITH_PLUGINS,
    "plugins/sound.tgz": archive("sound"),
    "node_modules/.cache": "a file",
  });
  const temporary = createProject(t).root;
  const env = { TMPDIR: temporary, NODE_DISABLE_COMPILE_CACHE: "1" };
  assert.match(project.node([cli, "check"], { env }).stdout, /^No problems \(4 modules/);
  assert.deepEqual(readdirSync(temporary), []);
});

test("a tarball may hold a hard link", (t) => {
  const project = createProject(t, {
    "mortise.config.json": { layers: [{ name: "host", modules: ["app"] }, WITH_PLUGINS.layers[1]] },
    "app/module-info.json": { name: "app" },
    "plugins/.keep": "",
  });
  const source = createProject(t, {
    "package.json": { name: "twice", version: "1.0.0", type: "module" },
    "module-info.json": { activator: "./activator.js" },
    "activator.js":
      'import a from "./a.js";\nimport b from "./lib/b.js";\nexport const start = () => console.log(a, b);',
    "a.js": 'export default "same";',
    "lib/.keep": "",
  });
  linkSync(source.path("a.js"), source.path("lib/b.js"));
  // This is npm's packer. `npm pack` runs it on many files at once, and beside a hard link now and then drops one.
  const file = project.path("plugins/twice-1.0.0.tgz");
  create(
    { file, cwd: source.root, prefix: "package", gzip: true, portable: true, sync: true },
    readdirSync(source.root),
  );
  const types = [];
  list({ file, sync: true, onReadEntry: ({ type }) => types.push(type) });
  assert.ok(types.includes("Link"));
  const { stdout, stderr } = project.mortise("run", "app");
  assert.deepEqual([stdout, stderr], ["same same\n", ""]);
});
