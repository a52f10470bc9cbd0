import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { createProject } from "../../support/project.js";
import * as plugins from "./cases/plugins.js";
import * as runtime from "./cases/runtime.js";

for (const [title, { base, cases }] of Object.entries({ runtime, plugins })) {
  describe(title, () => {
    for (const [name, { files, stdout, fails }] of Object.entries(cases)) {
      test(name, (t) => {
        const result = createProject(t, { ...base, ...files }).mortise("run", "app");
        assert.equal(result.status, fails ? 1 : 0, result.stderr);
        assert.equal(result.stdout.trim(), stdout);
        if (fails) assert.match(result.stderr, new RegExp(fails));
        else assert.equal(result.stderr, "");
      });
    }
  });
}
