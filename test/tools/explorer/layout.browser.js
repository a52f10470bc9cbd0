import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { moduleIn } from "../inspect/fixtures.js";
import { assertApart, explore } from "./support.js";

const NAMES = [..."abcdefghij"];
const services = fc.subarray(["a#S", "b#T"]);
const requirement = fc.record({
  module: fc.constantFrom(...NAMES, "missing"),
  flag: fc.constantFrom("none", "none", "transitive", "static", "test"),
});
const modules = fc.uniqueArray(
  fc.record({
    name: fc.constantFrom(...NAMES),
    layer: fc.constantFrom("top", "side", "base", "base"),
    requires: fc.uniqueArray(requirement, { selector: ({ module }) => module, maxLength: 3 }),
    uses: services,
    provides: services,
  }),
  { selector: ({ name, layer }) => `${layer}/${name}`, minLength: 1, maxLength: 14, size: "max" },
);

function filesOf(described) {
  const layers = [
    { name: "base", modules: ["base/*"] },
    { name: "side", modules: ["side/*"], lookup: "child-first" },
    { name: "top", modules: ["top/*"], parents: ["base"] },
  ];
  const files = described.map(({ name, layer, requires, uses, provides }) =>
    moduleIn(`${layer}/${name}`, {
      name,
      uses,
      requires: requires.map(({ module, flag }) => (flag === "none" ? module : { module, [flag]: true })),
      provides: provides.map((service) => ({ service, with: "./index.js" })),
    }),
  );
  return Object.assign({ "mortise.config.json": { layers } }, ...files);
}

test("whatever the graph, with its loops and namesakes, every view keeps nodes apart, and layers too", async (t) => {
  for (const described of fc.sample(modules, { seed: 1, numRuns: 6 })) {
    const { page } = await explore(t, filesOf(described));
    for (const name of ["Whole graph", "Overview", "Neighbours", "Groups"]) {
      const button = page.getByRole("button", { name, exact: true });
      if (name === "Groups" && (await button.count()) === 0) continue;
      await button.click();
      assert.doesNotMatch(await page.locator(".diagram").innerHTML(), /NaN|Infinity|undefined/);
      for (const selector of [".node .box", ".layer rect"]) await assertApart(page, selector);
    }
    for (const group of await page.locator('.node[data-kind="group"]').all()) {
      await group.click();
      assert.doesNotMatch(await page.locator(".diagram").innerHTML(), /NaN|Infinity|undefined/);
      await assertApart(page, ".node .box");
      await page.getByRole("button", { name: "Groups", exact: true }).click();
    }
    await page.close();
  }
});
