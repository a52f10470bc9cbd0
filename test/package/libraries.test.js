import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { repository } from "../support/project.js";

const read = (file) => readFileSync(join(repository, file), "utf8");
const { dependencies } = JSON.parse(read("package.json"));
const code = readdirSync(join(repository, "dist"), { recursive: true })
  .filter((name) => /\.[cm]?js$/.test(name))
  .map((name) => read(`dist/${name}`))
  .join("\n");

test("a library is either installed and loaded, or bundled and listed with its version", () => {
  // esbuild heads the code of each file with its path.
  const bundled = new Set(
    [...code.matchAll(/^\s*\/\/ node_modules\/((?:@[^/]+\/)?[^/]+)\//gm)].map(([, name]) => name),
  );
  assert.ok(bundled.has("zod"));
  const notices = read("dist/THIRD-PARTY-LICENSES.txt").split("\n");
  for (const name of bundled) {
    const { version } = JSON.parse(read(`node_modules/${name}/package.json`));
    assert.ok(notices.includes(`${name} ${version}`), `${name} is not in the notices`);
  }
  for (const name of Object.keys(dependencies)) {
    assert.ok(!bundled.has(name), `${name} is installed and bundled`);
    assert.match(code, new RegExp(`(\\(|from )["\`]${name}["/]`), `${name} is installed but never loaded`);
  }
});
