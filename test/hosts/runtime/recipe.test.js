// A test that boots a module of the sample with a fake, and has no plugin.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createProject, repository } from "../../support/project.js";
import { installed } from "./support.js";

const file = "checkout/test/checkout.test.js";
const recipe = `import assert from "node:assert/strict";
import { test } from "node:test";
import { boot, defineProvider, defineService } from "mortise";

const Gateway = defineService("@shop/api#Gateway");

test("charges the total", async () => {
  const fake = defineProvider(Gateway, () => ({ charge: async ({ cents }) => \`paid \${cents}\` }));
  const app = await boot({ module: "@shop/checkout", fakes: [fake] });
  try {
    const { checkOut } = await app.module("@shop/checkout").import("@shop/checkout");
    const receipt = await checkOut({ customer: "a", items: { saw: 2 }, payment: { method: "fake", account: "a" } });
    assert.equal(receipt.payment, "paid 15800");
  } finally {
    await app.close();
  }
});
`;

function shopWith(t, source) {
  const project = createProject(t, installed("zod", "vitest", "oxc-parser", "oxc-transform"));
  cpSync(join(repository, "packages"), project.root, { recursive: true });
  // A real copy: Vitest would take a linked package for the project's own source.
  for (const part of ["dist", "package.json"]) {
    cpSync(join(repository, part), project.path(`node_modules/mortise/${part}`), { recursive: true });
  }
  // Twice, to show that a second test can boot again.
  const again = source.slice(source.indexOf("test(")).replace("`paid ", "`sent ").replace('"paid ', '"sent ');
  project.write({ [file]: source + again, "tsconfig.json": {}, "card/src/gift-cards.ts": "throw new Error();" });
  return project;
}

test("under node:test", (t) => {
  const { status, stdout } = shopWith(t, recipe).node(["--test", "--test-reporter=tap", file]);
  assert.equal(status, 0, stdout);
  assert.match(stdout, /^# pass 2$/m);
});

test("under Vitest", (t) => {
  const project = shopWith(t, recipe.replace('"node:test"', '"vitest"'));
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--no-color", "--testTimeout=0"];
  const { status, stdout, stderr } = project.node(vitest);
  assert.equal(status, 0, stdout + stderr);
  assert.match(stdout, /Tests +2 passed/);
});
