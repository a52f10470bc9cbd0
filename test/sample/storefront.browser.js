import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { createDemo, eventually, filesIn, succeeded } from "../hosts/bundlers/support.js";
import { repository } from "../support/project.js";
import { openPage } from "../tools/explorer/support.js";

const VITE = "node_modules/vite/bin/vite.js";

function copyOfSample(t) {
  const settings = {
    base: { "package.json": { type: "module" } },
    tools: ["vite", "zod"],
    from: join(repository, "node_modules"),
  };
  const project = createDemo(t, {}, settings);
  cpSync(join(repository, "packages"), project.root, { recursive: true });
  return project;
}

/** The storefront, as one of Vite's servers shows it. */
async function open(t, project, command) {
  const server = project.start([VITE, command, "storefront", "--host", "127.0.0.1", "--port", "0"], {
    timeout: 600_000,
  });
  let printed = "";
  server.stdout.on("data", (text) => (printed += text));
  const origin = await eventually(() => /http:\/\/127\.0\.0\.1:\d+\//.exec(stripVTControlCharacters(printed))?.[0]);

  const page = await openPage(t, { offline: false, viewport: { width: 1000, height: 520 } });
  // Unlike the explorer, this page makes requests and logs. It still must not throw.
  for (const event of ["request", "console"]) page.removeAllListeners(event);
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(origin);
  return { page, requests };
}

async function buySaws(page, count, outcome) {
  await page.getByLabel("Tenon saw").fill(String(count));
  await page.getByRole("button", { name: "Check out" }).click();
  await page.getByRole("alert").filter({ hasText: outcome }).waitFor();
}

test("the built storefront sells from the catalog, and fetches a gateway when it is needed", async (t) => {
  const project = copyOfSample(t);
  succeeded(project.node([VITE, "build", "storefront"]));
  assert.doesNotMatch([...filesIn(project, "storefront/dist").values()].join(), /GIFT-1001|there is no gift card/);

  const { page, requests } = await open(t, project, "preview");
  await page.getByLabel("Tenon saw").waitFor();
  assert.equal(await page.getByRole("listitem").count(), 4);
  assert.deepEqual(await page.getByRole("option").allTextContents(), ["invoice"]);
  const hasGateway = () => requests.some((url) => url.includes("invoices"));
  assert.equal(hasGateway(), false);
  await buySaws(page, 2, /€158\.00: invoice RF40 1001, to be paid within 14 days/);
  assert.equal(hasGateway(), true);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  await buySaws(page, 5, /Declined: ACCOUNT-7 may owe €500\.00 at most/);
});

test("the dev server follows descriptors, and shows a refusal in its overlay", async (t) => {
  const project = copyOfSample(t);
  const { page } = await open(t, project, "dev");
  await buySaws(page, 1, /within 14 days/);

  const descriptor = project.read("storefront/module-info.json");
  project.write({ "storefront/module-info.json": descriptor.replace('"@shop/catalog", ', "") });
  const overlay = page.locator("vite-error-overlay .message-body");
  assert.match(
    await overlay.textContent(),
    /error\[not-readable\] @shop\/storefront imports @shop\/catalog.*\n {2}storefront\/src\/main\.ts:3:26\n {2}hint: add/,
  );

  project.write({
    "mortise.config.json": project.read("mortise.config.json").replace('"daysToPay": 14', '"daysToPay": 7'),
    "storefront/module-info.json": descriptor,
  });
  await overlay.waitFor({ state: "detached" });
  await eventually(() => page.evaluate("document.querySelectorAll('li').length === 4").catch(() => false));
  await buySaws(page, 1, /within 7 days/);
});
