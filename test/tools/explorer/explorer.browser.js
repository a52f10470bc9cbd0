import assert from "node:assert/strict";
import { test } from "node:test";
import {
  brokenShop,
  moduleIn,
  namesakes,
  odd,
  ODD_NAMES,
  ODD_TEXT,
  shop,
  spelledOut,
  tagged,
  workspaceOf,
  workspaceOfFamilies,
} from "../inspect/fixtures.js";
import { assertLegible, explore, styleOf } from "./support.js";

const inShop = (names) => names.split(" ").map((name) => `@shop/${name}`);
const channelsOf = (colour) => colour.match(/\d+/g).map(Number);
const isRed = (colour) => {
  const [red, green, blue] = channelsOf(colour);
  return red > 180 && red > 2 * green && red > 2 * blue;
};

test("a small project opens on its whole graph, each module in its layer and above what it requires", async (t) => {
  const { page, node } = await explore(t, shop);
  assert.deepEqual([await page.locator(".node").count(), await page.locator(".edge").count()], [11, 13]);
  await assertLegible(page);

  const tops = [];
  for (const id of inShop("voucher app checkout card api money")) tops.push((await node(id).boundingBox()).y);
  assert.deepEqual(
    tops,
    tops.toSorted((a, b) => a - b),
  );
  const platform = await page.locator(".layer", { hasText: "platform" }).boundingBox();
  assert.ok(tops[3] < platform.y && platform.y < tops[4] && tops[5] < platform.y + platform.height);
});

test("the kinds of edge look different, and services can be hidden", async (t) => {
  const { page, edge } = await explore(t, shop);
  const looks = new Set();
  const edges = [
    edge("@shop/app", "@shop/log"),
    ...inShop("api metrics fixtures card").map((to) => edge("@shop/checkout", to)),
  ];
  for (const each of edges) {
    const shaft = each.locator(".shaft");
    looks.add(`${await styleOf(shaft, "strokeWidth")} ${await styleOf(shaft, "strokeDasharray")}`);
  }
  assert.equal(looks.size, 5);
  await page.getByLabel("Services", { exact: true }).uncheck();
  await edges.at(-1).waitFor({ state: "detached" });
});

test("a click shows declarations, readers and services, and highlights what depends on the module", async (t) => {
  const { page, node, section, shown, idsOf } = await explore(t, shop);
  await node("@shop/checkout").click();
  await shown("@shop/checkout");
  assert.match(await section("Requires").innerText(), /@shop\/api\s+\^1\.0\.0\s+transitive/);
  assert.match(await section("Also reads").innerText(), /@shop\/money\s+through @shop\/api/);
  assert.deepEqual(await section("Read by").getByRole("button").allInnerTexts(), ["@shop/app"]);
  assert.deepEqual(await section("Uses").getByRole("button").allInnerTexts(), inShop("cash card voucher cheque"));

  await section("Uses").getByRole("button", { name: "@shop/card" }).click();
  await shown("@shop/card");
  assert.match(await section("Provides").innerText(), /bound for @shop\/checkout/);
  assert.deepEqual(await idsOf('.node[data-role="dependent"]'), inShop("app checkout"));
  assert.deepEqual(await idsOf('.node[data-role="dependency"]'), inShop("api money"));
  const fillOf = (id) => styleOf(node(id).locator(".box"), "fill");
  assert.notEqual(await fillOf("@shop/app"), await fillOf("@shop/log"));

  // The page's own, since the browser's list of entries can lag behind it.
  await page.evaluate(() => globalThis.history.back());
  await shown("@shop/checkout");
  await page.reload();
  await shown("@shop/checkout");
});

test("a module that is half out of sight can be clicked, and the keyboard brings it into sight", async (t) => {
  const { page, node, shown, idsOf } = await explore(t, shop);
  const frame = await page.locator(".diagram").boundingBox();
  const boxOf = () => node("@shop/checkout").locator(".box").boundingBox();
  const { x, y, width, height } = await boxOf();
  const grip = { x: frame.x + frame.width - 5, y: frame.y + 5 };
  await page.mouse.move(grip.x, grip.y);
  await page.mouse.down();
  await page.mouse.move(grip.x - (x + width / 2 - frame.x), grip.y);
  await page.mouse.up();
  // d3-zoom swallows clicks after a drag, until a timer of its own has run.
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));

  await page.mouse.click(frame.x + width / 4, y + height / 2);
  await shown("@shop/checkout");
  assert.ok((await boxOf()).x < frame.x, "a second click would find it where it was");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("ArrowDown");
  assert.deepEqual(await idsOf(".node:focus"), ["@shop/checkout"]);
  assert.ok((await boxOf()).x >= frame.x);
});

test("search narrows the list and the diagram, by name, description or service", async (t) => {
  const { page, node, idsOf } = await explore(t, shop);
  await node("@shop/money").click();
  const found = async (query) => {
    await page.getByRole("combobox").fill(query);
    return page.getByRole("option").allInnerTexts();
  };
  assert.deepEqual(await found("CHE"), inShop("voucher checkout cheque"));
  assert.deepEqual(await found("basket order"), inShop("checkout"));
  assert.deepEqual(await found("gateway ca"), inShop("card cash"));
  assert.deepEqual(await idsOf('.node[data-role="match"]'), inShop("card cash"));
  assert.deepEqual(await found("zzz"), []);
  await page.getByText("No module matches.").waitFor();
});

for (const colorScheme of ["light", "dark"]) {
  test(`violations are red, with file and line, in the ${colorScheme} theme`, async (t) => {
    const { page, node, edge, section } = await explore(t, brokenShop, { colorScheme });
    await assertLegible(page);
    assert.ok(isRed(await styleOf(edge("@shop/card", "@shop/log").locator(".shaft"), "stroke")));
    assert.ok(isRed(await styleOf(node("@shop/card").locator(".box"), "stroke")));
    assert.ok(!isRed(await styleOf(node("@shop/cash").locator(".box"), "stroke")));
    assert.ok(isRed(await styleOf(section("Problems").getByText("apps/card/ledger.js:3:8"), "color")));

    const isDark = async () => channelsOf(await styleOf(page.locator("body"), "backgroundColor"))[0] < 128;
    assert.equal(await isDark(), colorScheme === "dark");
    await page.getByRole("button", { name: /^Switch to the/ }).click();
    assert.equal(await isDark(), colorScheme !== "dark");
  });
}

test("it can be used by keyboard alone", async (t) => {
  const { page, node, shown, idsOf } = await explore(t, shop);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("/", "c", "a", "s", "h", "Enter");
  await shown("@shop/cash");
  await press("Escape", "Escape");
  await shown("shop");
  await press("ArrowDown", "ArrowDown");
  await shown("@shop/app");

  for (let stops = 0; stops < 10 && (await idsOf(".node:focus")).length === 0; stops++) await press("Tab");
  assert.deepEqual(await idsOf(".node:focus"), ["@shop/app"]);
  await press("ArrowUp", "Enter");
  await shown("@shop/voucher");

  const widthOf = async () => (await node("@shop/voucher").boundingBox()).width;
  const width = await widthOf();
  await press("+");
  assert.ok((await widthOf()) > width);
  await press("Enter");
  await node("@shop/app").waitFor({ state: "detached" });
  assert.deepEqual(await idsOf(".node"), inShop("api checkout voucher"));
  assert.deepEqual(await idsOf(".node:focus"), ["@shop/voucher"]);
});

test("200 modules open on a legible overview, from which a module's neighbours are a double click away", async (t) => {
  const { page, node, edge, section, shown, idsOf } = await explore(t, workspaceOf(200));
  assert.deepEqual([await page.locator(".node").count(), await page.locator(".edge").count()], [200, 0]);
  await assertLegible(page);
  assert.deepEqual(await idsOf('.node[data-tone="error"]'), ["@large/m3"]);
  await node("@large/m3").hover();
  await edge("@large/m3", "@large/m199").waitFor({ state: "attached" });

  await node("@large/m150").dblclick();
  await shown("@large/m150");
  await page.getByRole("group", { name: "Depth" }).waitFor();
  const neighbours = [];
  for (const title of ["Requires", "Read by"])
    neighbours.push(...(await section(title).getByRole("button").allInnerTexts()));
  assert.deepEqual(await idsOf(".node"), ["@large/m150", ...neighbours].sort());
  await assertLegible(page);

  await page.getByRole("button", { name: "2", exact: true }).click();
  assert.ok((await idsOf(".node")).length > neighbours.length + 1);
  await page.getByRole("button", { name: "Whole graph" }).click();
  await page.getByRole("button", { name: "Draw them anyway" }).waitFor();
});

test("a large project opens on its groups, and a click opens a group or a counted edge", async (t) => {
  const { page, node, edge, section, shown, idsOf } = await explore(t, workspaceOfFamilies());
  const [plugins, helpers] = ["[packages/plugin-*]", "[packages/helper-*]"];
  assert.equal(await page.locator(".node").count(), 4);
  await assertLegible(page);

  const count = edge(plugins, helpers).locator(".caption");
  assert.equal(await count.textContent(), "30");
  await count.click();
  await shown("packages/plugin-* → packages/helper-*");
  assert.equal(await section("To helper-0").getByRole("button").count(), 5);
  await page.keyboard.press("Escape");

  await node(helpers).click();
  await shown("packages/helper-*");
  assert.deepEqual(
    await idsOf('.node[data-kind="module"]'),
    [0, 1, 2, 3, 4, 5].map((index) => `helper-${index}`),
  );
  await assertLegible(page);
  await node(plugins).click();
  await page.reload();
  await shown("packages/plugin-*");
  await assertLegible(page);

  await page.getByRole("option", { name: "core" }).click();
  await node("core").waitFor();
  const isCut = (names) => names.some(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth);
  assert.equal(await page.locator(".finder .name").evaluateAll(isCut), false);
});

test("many problems are grouped by code, and then by module", async (t) => {
  const { section } = await explore(t, workspaceOfFamilies());
  const problems = section("Problems");
  assert.equal(await problems.locator(".problem").count(), 0);
  await problems.getByText("30 in 30 modules").click();
  await problems.getByText(/End0$/).click();
  await problems.getByText(/End0\/load\.js:1/).waitFor();
  assert.equal(await problems.locator(".problem").count(), 1);
});

test("--group opens on those groups, and open modules and forbidden edges are marked", async (t) => {
  const { page, node, edge, section, idsOf } = await explore(t, tagged, { args: ["--group", "tag:scope"] });
  assert.equal(await edge("[scope:admin]", "[scope:shop]").locator(".caption").textContent(), "1 · forbidden");
  await page.getByLabel("Group by").selectOption("folder");
  await node("[features/*]").waitFor();

  await page.getByRole("button", { name: "Whole graph" }).click();
  await edge("users", "pay").locator(".bar").waitFor();
  assert.equal(await page.locator(".edge .bar").count(), 1);
  assert.deepEqual(await idsOf(".node:has(.open)"), ["ui", "utils"]);
  await node("users").click();
  await section("Constraints").getByText("Features meet only in the app.").waitFor();
});

test("edges that a longer chain implies can be hidden", async (t) => {
  const { page, edge } = await explore(t, {
    ...moduleIn("a", { name: "a", requires: ["b", "c"] }, ["b", "c"]),
    ...moduleIn("b", { name: "b", requires: ["c"] }, ["c"]),
    ...moduleIn("c", { name: "c", requires: ["c"] }),
  });
  await page.getByLabel("Implied edges").uncheck();
  await page.getByText("1 implied edge hidden").waitFor();
  assert.deepEqual([await edge("a", "c").count(), await page.locator(".edge").count()], [0, 3]);
});

test("--focus opens on that module, and namesakes stay apart", async (t) => {
  const { section, idsOf } = await explore(t, namesakes, { args: ["--focus", "lib"] });
  assert.deepEqual(await idsOf(".node"), ["app", "legacy", "new:lib", "old:lib"]);
  assert.deepEqual(await section("Read by").getByRole("button").allInnerTexts(), ["legacy"]);
});

test("names, descriptions and messages stay text in every view", async (t) => {
  const { page, node, section, idsOf } = await explore(t, odd);
  await node("@a_b_/c--d").click();
  assert.equal(await page.locator(".description").textContent(), spelledOut(ODD_TEXT));
  await section("Problems").getByText("l1/app/<i>.js:1:8").waitFor();
  for (const name of ["Overview", "Neighbours", "Whole graph"]) {
    await page.getByRole("button", { name }).click();
    assert.deepEqual(await idsOf(".node"), ["@a_b_/c--d", ...ODD_NAMES].sort());
  }
  assert.equal(await page.title(), "</title><b>odd: modules");
  assert.equal(await page.locator("img, b, i").count(), 0);
});

test("one module without edges is drawn in every view, on a narrow screen too", async (t) => {
  const { page } = await explore(t, moduleIn("a", { name: "a" }), { viewport: { width: 400, height: 800 } });
  for (const name of ["Overview", "Neighbours", "Whole graph"]) {
    await page.getByRole("button", { name }).click();
    await assertLegible(page);
  }
});
