import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../../support/project.js";
import { modules } from "./named-modules.js";

test("sync --tsconfig keeps the user's paths and comments, and removes only its own", (t) => {
  const project = createProject(t, {
    ...modules,
    "package.json": { type: "module", workspaces: ["dual"] },
    "dual/package.json": { name: "dual", exports: { browser: "./web.js", default: "./node.js" } },
    "dual/module-info.json": {},
    "tsconfig.json": { extends: "./tsconfig.base.json" },
    "tsconfig.base.json": `{
  "compilerOptions": {
    "paths": {
      "gone": ["./gone.ts"], // mine
      "utils/*": ["./utils/*"]
    }
  }
}`,
  });
  assert.equal(project.mortise("sync", "--tsconfig", "--check").status, 1);
  assert.equal(project.mortise("sync", "--tsconfig").status, 0);
  assert.match(project.read("tsconfig.base.json"), /"built": \["\.\/built\/src\/main\.ts"\]/);

  project.remove("built");
  project.write({ "app/main.ts": 'import "api";' });
  assert.match(project.mortise("sync", "--tsconfig").stdout, /tsconfig\.base\.json\n {2}- built\n/);
  assert.equal(
    project.read("tsconfig.base.json"),
    `{
  "compilerOptions": {
    "paths": {
      "gone": ["./gone.ts"], // mine
      "utils/*": ["./utils/*"],
      "api": ["./api/index.ts"]
    }
  },
  "mortise": {
    "paths": ["api"]
  }
}`,
  );
  assert.deepEqual(JSON.parse(project.read("tsconfig.json")), { extends: "./tsconfig.base.json" });
  assert.equal(project.mortise("sync", "--tsconfig", "--check").status, 0);
});
