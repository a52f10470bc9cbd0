import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../../support/project.js";

/** `app` requires `lib`; `lib` exports only its index; nobody requires `other`. */
export const base = {
  "package.json": { name: "project", private: true, type: "module" },
  "app/module-info.json": { name: "app", requires: ["lib"] },
  "app/uses-lib.ts": 'import "lib";\n',
  "lib/module-info.json": { name: "lib", version: "1.0.0", exports: { ".": "./src/index.ts" } },
  "lib/src/index.ts": "export const open = 1;\n",
  "lib/src/secret.ts": "export const secret = 2;\nexport interface Secret { n: number }\n",
  "other/module-info.json": { name: "other", exports: { ".": "./index.ts" } },
  "other/index.ts": "export const other = 3;\n",
};

export const workspace = (t, files) => createProject(t, { ...base, ...files });

/** Defines a test for each `[files, ...findings]`, where a finding is "code file" or "code file:line". */
export function checkCases(cases) {
  for (const [name, [files, ...expected]] of Object.entries(cases)) {
    test(name, (t) => {
      const { diagnostics, status } = workspace(t, files).check("--no-cache");
      const found = diagnostics.map(
        ({ code, file, line }, index) => `${code} ${file}${/:\d+$/.test(expected[index]) ? `:${line}` : ""}`,
      );
      assert.deepEqual(found, expected, JSON.stringify(diagnostics, null, 2));
      assert.equal(status, Number(diagnostics.some(({ severity }) => severity === "error")));
    });
  }
}
