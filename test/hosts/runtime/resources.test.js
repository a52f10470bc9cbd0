import assert from "node:assert/strict";
import { test } from "node:test";
import { link } from "../../support/project.js";
import { base, runApp } from "./support.js";

const FILES = {
  "app/module-info.json": { ...base["app/module-info.json"], requires: ["api", "texts"], resources: "./res" },
  "app/res/own.txt": "app own",
  "app/res/both.txt": "app both",
  "app/res/escape.txt": link("../../api/secret.cjs"),
  "app/res/out": link("../../api"),
  "texts/module-info.json": { name: "texts", resources: "./", properties: { size: 1, colour: "red" } },
  "texts/both.txt": "texts both",
  "texts/mail/hello.txt": "texts hello",
  "texts/mail/bye.txt": "texts bye",
  "english/module-info.json": { ...base["english/module-info.json"], resources: "./res" },
  "english/res/unread.txt": "english",
};
const READ = 'const read = (url) => url && fs.readFileSync(url, "utf8");\nconst texts = self.layer.module("texts");\n';

test("a resource is the module's own, else that of a module it reads", (t) => {
  const lines = runApp(
    t,
    FILES,
    `${READ}for (const name of ["both.txt", "./mail/hello.txt", "unread.txt", "mail"]) log(read(self.resource(name)));`,
  );
  assert.deepEqual(lines, ["app both", "texts hello", "undefined", "undefined"]);
});

test("a glob finds the files of all of those modules", (t) => {
  const lines = runApp(t, FILES, `${READ}log(self.resources("**/*.txt").map(read).join());`);
  assert.deepEqual(lines, ["app both,app own,texts both,texts bye,texts hello"]);
});

test("an endless glob finds a linked file too, and gets lost in no loop", (t) => {
  const files = { ...FILES, "app/res/deep/linked.md": link("../own.txt"), "app/res/deep/loop.md": link("..") };
  assert.deepEqual(runApp(t, files, `${READ}log(self.resources("**/*.md").map(read).join());`), ["app own"]);
});

test("a patch overrides a library's file and its property", (t) => {
  const lines = runApp(
    t,
    {
      ...FILES,
      "mortise.config.json": { patch: { texts: { resources: "./conf", properties: { size: 2 } } } },
      "conf/mail/hello.txt": "host hello",
    },
    `${READ}log(read(texts.resource("mail/hello.txt")), read(self.resource("mail/hello.txt")));
log(texts.resources("mail/*").map(read).join(), texts.properties);`,
  );
  assert.deepEqual(lines, ["host hello host hello", "texts bye,host hello { size: 2, colour: 'red' }"]);
});

test("no name or glob climbs out of a resource folder", (t) => {
  const lines = runApp(
    t,
    FILES,
    `const names = ["../main.js", "x/../../main.js", "..\\\\main.js", "%2e%2e/main.js", process.argv[1], "escape.txt", "out/index.js", "a\\0b", ""];
log(names.flatMap((name) => self.resource(name) ?? []).length);
log(["../*.js", "{..,x}/*.js", ".{.,}/main.js", "out/*", "escape.*", process.argv[1]].flatMap((glob) => self.resources(glob)).length);`,
  );
  assert.deepEqual(lines, ["0", "0"]);
});
