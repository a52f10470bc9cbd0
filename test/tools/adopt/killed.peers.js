import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { test } from "node:test";
import { killAtRename } from "../../support/kill-at-rename.js";
import { cli, createProject } from "../../support/project.js";

const sources = {
  "package.json": {},
  "src/a/index.ts": 'import "../b/deep.js";\nimport "../b/index.js";\nimport "../c/one.js";',
  "src/a/test/fixtures/input.js": "import {",
  "src/b/index.ts": 'import "../a/index.js";',
  "src/b/deep.ts": "",
  "src/c/one.ts": 'import "../b/index.js";',
  "src/c/two.ts": "",
};
const descriptor = (name, requires) => `// ${name}\n${JSON.stringify({ name, requires, exports: { "./*": "./*" } })}`;
const described = {
  "package.json": {},
  "a/module-info.json": descriptor("a", ["c"]),
  "a/one.ts": 'import "../b/one.js";',
  "b/module-info.json": descriptor("b", []),
  "b/one.ts": 'import "../c/one.js";',
  "c/module-info.json": descriptor("c", []),
  "c/one.ts": "",
};

function contentsOf(project) {
  const files = readdirSync(project.root, { recursive: true }).filter((file) => statSync(project.path(file)).isFile());
  return Object.fromEntries(files.map((file) => [file, project.read(file)]));
}

for (const [args, files, renames] of [
  [["init", "src/*"], sources, 5],
  [["sync", "--tsconfig"], described, 3],
  [
    ["seal"],
    { ...described, "a/module-info.json": descriptor("a", ["b"]), "b/module-info.json": descriptor("b", ["c"]) },
    3,
  ],
]) {
  test(`${args[0]}, killed at any rename, is completed by the next run`, (t) => {
    const whole = createProject(t, files);
    assert.equal(whole.mortise(...args).status, 0);

    for (let count = 1; count <= renames + 1; count++) {
      const project = createProject(t, files);
      const { status } = project.node([...killAtRename(count), cli, ...args]);
      assert.equal(status === 0, count > renames, `rename ${count}`);
      assert.equal(project.mortise(...args).status, 0);
      assert.deepEqual(contentsOf(project), contentsOf(whole), `killed at rename ${count}`);
    }
  });
}
