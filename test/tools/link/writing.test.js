import assert from "node:assert/strict";
import { chmodSync, lstatSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { test } from "node:test";
import { cli, createProject, link } from "../../support/project.js";
import { contentsOf, esm, npmPackage } from "./support.js";

const app = {
  "package.json": { name: "app", ...esm },
  "module-info.json": { main: "./src/main.ts" },
  "src/main.ts": "console.log('ran' as string);",
};

/** Node's flags for running `statement` when a part of the image has been written. */
function midway(statement) {
  const code = `import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    const write = fs.writeFileSync;
    fs.writeFileSync = (file, ...rest) => {
      if (String(file).endsWith("main.mjs")) ${statement};
      write(file, ...rest);
    };
    syncBuiltinESMExports();`;
  return ["--import", `data:text/javascript,${encodeURIComponent(code)}`];
}

function assertRefused({ status, stderr }, expectedStatus, ...messages) {
  assert.equal(status, expectedStatus, stderr);
  for (const message of messages) assert.match(stderr, message);
}

test("a broken graph, and imports that would throw, are refused with nothing written", (t) => {
  const outside = createProject(t, { "far.js": "" });
  const project = createProject(t, {
    "package.json": { ...esm, dependencies: { gone: "1" } },
    "app/module-info.json": { name: "app", main: "./main.ts", requires: ["nowhere"] },
    "app/main.ts": "",
    "lib/module-info.json": { name: "lib" },
    "lib/index.ts": "",
  });
  const linkIt = (module = "app") => project.mortise("link", module, "--out", "out/image");
  assertRefused(linkIt(), 1, /error\[module-not-found\] app requires nowhere/);
  assertRefused(linkIt("ap"), 2, /the project has no module ap\n/);
  assertRefused(linkIt("lib"), 2, /lib has no main file/);

  project.write({
    "app/module-info.json": { name: "app", main: "./main.ts", requires: ["gone", "half"] },
    "app/main.ts": `import "lib";\nimport "gone";\nimport "half";\nimport "./bad.ts";\nimport "./far.js";\nimport "./no.js";`,
    "app/bad.ts": "const = ;",
    "app/far.js": link(outside.path("far.js")),
    ...npmPackage("node_modules/half", { name: "half", dependencies: { lost: "1" } }, ""),
  });
  assertRefused(
    linkIt(),
    1,
    /error\[not-readable\] app imports lib, which it does not read\n {2}app\/main\.ts:1:8\n {2}1 \| import "lib";/,
    /app needs the package gone, which is not installed\n {2}app\/main\.ts:2:8/,
    /half needs the package lost, which is not installed/,
    /error\[unparsable-file\] app\/bad\.ts can't be compiled/,
    /imports "\.\/far\.js", which leaves the project through a symbolic link/,
    /imports "\.\/no\.js", which was not found/,
  );
  assert.ok(!readdirSync(project.root).includes("out"));
});

test("only a new folder, an empty one or an earlier image is written to", (t) => {
  const project = createProject(t, { ...app, "notes/main.mjs": "mine", "file.txt": "mine" });
  const linkTo = (out) => project.mortise("link", "app", "--out", out);
  assertRefused(linkTo("notes"), 2, /notes is neither empty nor an earlier image/);
  assertRefused(linkTo("file.txt"), 2, /file\.txt can't hold an image/);
  assertRefused(linkTo("."), 2, /\. holds the project itself/);
  assert.deepEqual([project.read("notes/main.mjs"), project.read("file.txt")], ["mine", "mine"]);
});

test("linking again gives the same bytes, keeps what a user has added, and fails whole", (t) => {
  const project = createProject(t, app);
  mkdirSync(project.path("image"));
  const { ino } = statSync(project.path("image"));
  const linkIt = (...flags) => project.node([...flags, cli, "link", "app", "--out", "image"]);
  assert.equal(linkIt().status, 0);
  const first = contentsOf(project.path("image"));
  // The image lies inside the root module, and is no part of it.
  assert.deepEqual(project.check().summary, { modules: 1, files: 1, imports: 0, errors: 0, warnings: 0 });

  project.write({ "image/plugins/mine/index.js": "mine" });
  assert.match(linkIt().stdout, /kept from the earlier image\n {2}plugins\/mine\/index\.js\n/);
  const expected = new Map([...first, ["plugins/mine/index.js", Buffer.from("mine")]]);
  assert.deepEqual(contentsOf(project.path("image")), expected);

  const entries = readdirSync(project.root);
  project.write({ "src/main.ts": "console.log('changed');" });
  const failed = linkIt(...midway('throw Object.assign(new Error(), { code: "ENOSPC" })'));
  assertRefused(failed, 2, /error\[write-failed\] image can't be written: the disk is full/);
  assert.equal(linkIt(...midway('process.emit("SIGINT", "SIGINT")')).status, 130);
  assert.deepEqual(contentsOf(project.path("image")), expected);

  project.write({ "image/src/main.js": "console.log('edited');" });
  assertRefused(linkIt(), 2, /linking would undo changes that were made in image since: src\/main\.js\n/);
  assert.deepEqual(readdirSync(project.root), entries);
  assert.equal(statSync(project.path("image")).ino, ino, "it is still the folder that a shell may be in");
  assert.equal(project.node(["image/main.mjs"]).stdout, "edited\n");
});

test("what a user has added stays the same files and folders, also if the images fail to change places", (t) => {
  const project = createProject(t, { ...app, "old/linked.txt": "" });
  const linkIt = (...flags) => project.node([...flags, cli, "link", "app", "--out", "image"]);
  assert.equal(linkIt().status, 0);
  project.write({ "image/data/shop.db": "rows", "image/src/socket": link("nowhere"), "image/old/mine.txt": "" });
  chmodSync(project.path("image/data"), 0o700);
  project.remove("old");
  const identities = () =>
    ["data", "data/shop.db", "src/socket", "old/mine.txt"].map((path) => {
      const { ino, mode } = lstatSync(project.path(`image/${path}`));
      return [path, ino, mode];
    });
  const before = identities();
  const entries = readdirSync(project.path("image"));

  const failingLast = `{
    const rename = fs.renameSync;
    fs.renameSync = (from, to) => rename(to.endsWith("-earlier") ? from + "?" : from, to);
    syncBuiltinESMExports();
  }`;
  assertRefused(linkIt(...midway(failingLast)), 2, /error\[write-failed\]/);
  assert.deepEqual([identities(), readdirSync(project.path("image"))], [before, entries]);
  assert.equal(linkIt().status, 0);
  assert.deepEqual([identities(), readdirSync(project.path("image"))], [before, entries]);
  assert.deepEqual(readdirSync(project.path("image/old")), ["mine.txt"]);

  project.write({ data: "now a file" });
  assertRefused(linkIt(), 2, /linking would undo changes that were made in image since: data\/shop\.db\n/);
});

test("a failure removes the folders that were made for it, but not what others have put there", (t) => {
  const project = createProject(t, app);
  const failing = midway('{ write("out/beside.txt", ""); throw new Error("no room"); }');
  assertRefused(project.node([...failing, cli, "link", "app", "--out", "out/deep/image"]), 2, /write-failed/);
  assert.deepEqual(readdirSync(project.path("out")), ["beside.txt"]);
});
