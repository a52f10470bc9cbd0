// Parsing shows that a diagram is valid. Only rendering shows that its labels are not taken for Markdown or HTML.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { odd, ODD_LAYERS, ODD_NAMES, outputOf, spelledOut } from "../inspect/fixtures.js";
import { createProject, repository } from "../../support/project.js";
import { openPage } from "./support.js";

test("Mermaid renders odd names as they are", async (t) => {
  const page = await openPage(t);
  await page.addScriptTag({ path: join(repository, "node_modules/mermaid/dist/mermaid.min.js") });
  const diagram = outputOf(createProject(t, odd), "graph");
  await page.setContent(await page.evaluate(async (text) => (await globalThis.mermaid.render("g", text)).svg, diagram));

  const firstLines = async (selector) =>
    (await page.locator(`${selector} .nodeLabel`).allInnerTexts()).map((text) => text.split("\n")[0]).sort();
  assert.deepEqual(await firstLines(".cluster"), ODD_LAYERS.map(spelledOut).sort());
  assert.deepEqual(await firstLines(".node"), ["@a_b_/c--d", ...ODD_NAMES].sort());
});
