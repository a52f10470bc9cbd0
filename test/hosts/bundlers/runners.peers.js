import assert from "node:assert/strict";
import { test } from "node:test";
import { RUNNERS, testRunner } from "./runners.js";
import { createDemo, outputOf, recentNode, succeeded } from "./support.js";

for (const [name, runner] of Object.entries(RUNNERS)) {
  testRunner(name, runner, { node: runner.isRecent ? recentNode : undefined });
}

test("Jest without the plugin can require mortise, and is told which plugin to add", (t) => {
  const base = {
    "package.json": { name: "plain", jest: { cacheDirectory: "<rootDir>/node_modules/.cache/jest", watchman: false } },
    "plain.test.js": `const { boot, defineProvider, defineService, moduleOf, MortiseError } = require("mortise");
test("tokens", () => expect(defineProvider(defineService("api#Greeter"), () => 1).service.id).toBe("api#Greeter"));
test("moduleOf", () => expect(() => moduleOf(__filename)).toThrow(MortiseError));
test("boot", () => expect(boot()).rejects.toThrow("mortise/jest"));`,
  };
  const project = createDemo(t, {}, { base, tools: ["jest"] });
  assert.match(outputOf(succeeded(project.node(["node_modules/jest/bin/jest.js", "--runInBand"]))), /Tests: +3 passed/);
});
