import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { createProject, repository } from "../../support/project.js";
import { modules } from "./named-modules.js";

const tsc = join(repository, "node_modules/typescript/bin/tsc");
const compilerOptions = { module: "nodenext", target: "esnext", noEmit: true, skipLibCheck: true, types: [] };
const aliased = { "app/mine.ts": 'export { two } from "~/pad.js";' };

const starts = {
  "no tsconfig": {},
  "one without paths": { "tsconfig.json": `// nothing yet\n${JSON.stringify({ compilerOptions })}` },
  "paths from an installed base": {
    ...aliased,
    "node_modules/base/tsconfig.json": { compilerOptions: { ...compilerOptions, paths: { "~/*": ["../../utils/*"] } } },
    "tsconfig.json": { extends: "base/tsconfig.json" },
  },
  "a baseUrl": {
    ...aliased,
    "tsconfig.json": {
      compilerOptions: { ...compilerOptions, ignoreDeprecations: "6.0", baseUrl: "utils", paths: { "~/*": ["./*"] } },
    },
  },
};

for (const [name, files] of Object.entries(starts)) {
  test(`after sync --tsconfig, tsc finds every module and the program runs as before: ${name}`, (t) => {
    const project = createProject(t, { ...modules, ...files });
    assert.equal(project.mortise("sync", "--tsconfig").status, 0);
    const { status, stdout } = project.node([tsc]);
    assert.deepEqual({ status, stdout }, { status: 0, stdout: "" });
    assert.equal(project.mortise("run", "app").stdout, "6\n");
    assert.equal(project.mortise("sync", "--tsconfig", "--check").status, 0);
  });
}
