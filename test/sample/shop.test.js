import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, renameSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { cli, createProject, link, repository } from "../support/project.js";

const sample = join(repository, "packages");

/** A copy that a test may change. Modules need no links to find each other. */
function copyOfSample(t) {
  const project = createProject(t, { "node_modules/zod": link(join(repository, "node_modules/zod")) });
  cpSync(sample, project.root, { recursive: true });
  return project;
}

test("the sample passes its own check", (t) => {
  assert.deepEqual(copyOfSample(t).check().diagnostics, []);
});

test("the app checks out its orders, and ends", (t) => {
  const { status, stdout, stderr } = createProject(t).mortise("run", "@shop/app", "--root", sample);
  assert.deepEqual([status, stderr], [0, ""]);
  for (const expected of [
    /€56\.50 {2}paid by gift card GIFT-1001, €43\.50 left/,
    /€214\.70 {2}invoice RF40 1001, to be paid within 14 days/,
    /Declined: GIFT-1001 has only €43\.50 left/,
    /\(not-readable\): @shop\/app imports @shop\/card/,
    /Open at closing: ACCOUNT-7 owes €214\.70\n$/,
  ]) {
    assert.match(stdout, expected);
  }
});

test("routes come and go with their plugin, and no request fails during a reload", async (t) => {
  const project = copyOfSample(t);
  renameSync(project.path("plugins/price-list"), project.path("aside"));
  const host = project.start([cli, "run", "@shop/web"], { env: { PORT: "0" } });
  const log = createInterface(host.stderr)[Symbol.asyncIterator]();
  async function logged(pattern) {
    for (let line = await log.next(); !line.done; line = await log.next()) {
      if (pattern.test(line.value)) return pattern.exec(line.value)[0];
    }
    assert.fail(`the host ended before it logged ${pattern}`);
  }
  const origin = await logged(/http:\/\/127\.0\.0\.1:\d+/);
  async function request(path, order) {
    const response = await fetch(origin + path, order && { method: "POST", body: JSON.stringify(order) });
    return `${response.status} ${(await response.text()).trim()}`;
  }

  assert.equal(await request("/prices"), '404 {"routes":["POST /orders"]}');
  const order = { customer: "test", items: { saw: 1 }, payment: { method: "card", account: "GIFT-1001" } };
  assert.match(await request("/orders", order), /^201 .*€21\.00 left/);
  assert.match(await request("/orders", order), /^422 .*has only €21\.00 left/);

  // Each change is a rename, so that the host sees one change however slowly it was written.
  const move = (from, to) => renameSync(project.path(from), project.path(to));
  function publish(source) {
    project.write({ draft: source });
    move("draft", "plugins/price-list/src/prices.ts");
  }

  move("aside", "plugins/price-list");
  await logged(/routes: GET \/prices/);
  const prices = await request("/prices");
  assert.match(prices, /^200 .*"Tenon saw":"€79\.00"/);

  const answers = new Set([prices]);
  let isReloading = true;
  const clients = Array.from({ length: 4 }, async () => {
    while (isReloading) answers.add(await request("/prices"));
  });
  for (const version of [1, 2, 3]) {
    publish(`export const getPrices = async () => ({ status: 200, body: ${version} as number });`);
    await logged(/routes: /);
    answers.add(await request("/prices"));
  }
  publish("export const getPrices = (");
  await logged(/was not reloaded/);
  isReloading = false;
  await Promise.all(clients);
  assert.deepEqual([...answers], [prices, "200 1", "200 2", "200 3"]);
  assert.equal(await request("/prices"), "200 3");

  move("plugins/price-list", "aside");
  await logged(/routes: POST \/orders$/);
  assert.match(await request("/prices"), /^404/);

  host.kill("SIGTERM");
  assert.deepEqual(await once(host, "close"), [143, null]);
});
