import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, before } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { outputOf } from "../inspect/fixtures.js";
import { createProject } from "../../support/project.js";

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM || candidates.find(existsSync);
  if (!found) throw new Error("these tests need Chromium: put it on PATH, or set CHROMIUM to its executable");
  return found;
}

let browser;
before(async () => (browser = await chromium.launch({ executablePath: findChromium() })));
after(() => browser?.close());

/** An offline page. The test fails if it throws, logs an error or asks for anything but itself. */
export async function openPage(t, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, offline: true, ...options });
  // Only a page that never gets there should fail, not one on a busy machine.
  page.setDefaultTimeout(120_000);
  const mishaps = [];
  page.on("pageerror", (error) => mishaps.push(error.stack));
  page.on("console", (message) => message.type() === "error" && mishaps.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || mishaps.push(request.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(mishaps, []);
  });
  return page;
}

/** The explorer of a project of `files`. */
export async function explore(t, files, { args = [], ...options } = {}) {
  const project = createProject(t, files);
  outputOf(project, "graph", "--out", "graph.html", ...args);
  const page = await openPage(t, options);
  await page.goto(pathToFileURL(project.path("graph.html")).href);
  await page.locator(".node").first().waitFor();
  return {
    page,
    node: (id) => page.locator(`.node[data-id="${id}"]`),
    edge: (from, to) => page.locator(`.edge[data-from="${from}"][data-to="${to}"]`),
    section: (title) => page.getByRole("region", { name: title, exact: true }),
    /** Waits for the panel to show this module, or the project. */
    shown: (name) => page.getByRole("heading", { level: 2, name, exact: true }).waitFor(),
    idsOf: (selector) => page.locator(selector).evaluateAll((nodes) => nodes.map(({ dataset }) => dataset.id).sort()),
  };
}

export const styleOf = (locator, property) =>
  locator.evaluate((element, name) => element.ownerDocument.defaultView.getComputedStyle(element)[name], property);

/** For each selector, its boxes at one moment. A view that has changed the room for the diagram has it a frame later. */
const boxesOf = (page, ...selectors) =>
  page.evaluate(async (selectors) => {
    const { document, requestAnimationFrame } = globalThis;
    for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame);
    const boxOf = (element) => element.getBoundingClientRect().toJSON();
    return selectors.map((selector) => Array.from(document.querySelectorAll(selector), boxOf));
  }, selectors);

export async function assertApart(page, selector) {
  const [boxes] = await boxesOf(page, selector);
  for (const { left, right, top, bottom } of boxes) {
    const overlaps = (other) => other.left < right && left < other.right && other.top < bottom && top < other.bottom;
    assert.equal(boxes.filter(overlaps).length, 1, `${selector}: two overlap`);
  }
}

/** Asserts that all nodes are in sight, that none covers another, and that their names can be read. */
export async function assertLegible(page) {
  await assertApart(page, ".node .box");
  const [[frame], boxes, names] = await boxesOf(page, ".diagram", ".node .box", ".node .name");
  assert.notEqual(boxes.length, 0);
  for (const [index, { left, right, top, bottom }] of boxes.entries()) {
    assert.ok(left >= frame.x && right <= frame.x + frame.width, "a node is out of sight");
    assert.ok(top >= frame.y && bottom <= frame.y + frame.height, "a node is out of sight");
    assert.ok(names[index].left >= left && names[index].right <= right, "a name overflows its node");
    assert.ok(names[index].height >= 10, "a name is too small");
  }
}
