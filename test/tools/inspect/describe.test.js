import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../../support/project.js";
import { brokenShop, GATEWAY, jsonOf, moduleIn, namesakes, odd, ODD_TEXT, outputOf, shop } from "./fixtures.js";

const describe = (project, name) => jsonOf(project, "describe", name).modules[0];

test("without a name it lists all modules in build order, with version, layer and folder", (t) => {
  const project = createProject(t, shop);
  assert.equal(
    outputOf(project, "describe"),
    `module          version  layer                  folder             exports
@shop/money     1.0.0    platform               platform/money     closed
@shop/api       1.2.0    platform               platform/api       closed
@shop/fixtures  1.0.0    platform               platform/fixtures  closed
@shop/log       2.1.0    platform               platform/log       closed
@shop/metrics   0.3.0    platform               platform/metrics   closed
@shop/checkout  1.0.0    app                    apps/checkout      closed
@shop/app       1.0.0    app                    apps/app           closed
@shop/card      1.0.0    app                    apps/card          closed
@shop/cash      1.0.0    app                    apps/cash          closed
@shop/cheque    1.0.0    app                    apps/cheque        closed
@shop/voucher   1.0.0    plugins/@shop/voucher  plugins/voucher    closed

11 closed, 0 open
`,
  );
  assert.deepEqual(jsonOf(project, "describe").modules[0], {
    id: "@shop/money",
    name: "@shop/money",
    version: "1.0.0",
    layer: "platform",
    folder: "platform/money",
  });
});

test("a module is shown with what it reads and through whom, its readers, and its providers in binding order", (t) => {
  assert.equal(
    outputOf(createProject(t, shop), "describe", "@shop/checkout"),
    `@shop/checkout
  name         @shop/checkout
  version      1.0.0
  description  Turns a basket into an order
  layer        app
  descriptor   apps/checkout/module-info.json
  exports      closed
  builtins     all  (default)

requires
  @shop/api       ^1.0.0 transitive
  @shop/metrics   static
  @shop/fixtures  test

exports
  .  ./index.js  (from the index file)

reads
  @shop/api       directly
  @shop/fixtures  directly, in tests only
  @shop/metrics   directly
  @shop/money     through @shop/api

read by
  @shop/app  directly

uses
  @shop/api#Gateway (min 1)
    1.  cash           @shop/cash    bound: the project file prefers it
    2.  card           @shop/card    bound: after cash, which the project file prefers
    3.  @shop/voucher                bound: after card by priority, 0 against 10
    -   cheque         @shop/cheque  disabled: the project file disables cheque
`,
  );
});

test("a read that is passed on twice names both modules, from either side", (t) => {
  const project = createProject(t, shop);
  const through = ["@shop/checkout", "@shop/api"];
  const { reads } = describe(project, "@shop/app");
  assert.deepEqual(reads.at(-1), { module: "@shop/money", through, testsOnly: false });
  assert.deepEqual(describe(project, "@shop/money").readBy.at(-1), { module: "@shop/app", through, testsOnly: false });
});

test("every default says where it came from", (t) => {
  const project = createProject(t, shop);
  const log = describe(project, "@shop/log");
  assert.deepEqual(log.origins, {
    name: "package.json",
    version: "package.json",
    description: "descriptor",
    exports: "package.json",
    builtins: "default",
  });
  assert.deepEqual(log.packages, [{ name: "pino", testsOnly: false }]);
  assert.match(outputOf(project, "describe", "@shop/log"), /version +2\.1\.0 +\(from package\.json\)/);

  const exported = describe(project, "@shop/api").exports.map(({ subpath, origin, to }) => [subpath, origin, to]);
  assert.deepEqual(exported, [
    [".", "index file", undefined],
    ["./testing", "descriptor", ["@shop/app"]],
  ]);
  const [voucher] = describe(project, "@shop/voucher").provides;
  assert.deepEqual(voucher.origins, { entry: "descriptor", id: "default", priority: "default" });
  assert.deepEqual(voucher.boundFor, ["@shop/checkout"]);
});

test("what a patch adds is told from what the descriptor says", (t) => {
  const patch = {
    requires: ["b"],
    uses: ["b#Clock"],
    provides: [{ service: "b#Clock", with: "./index.js", priority: 3 }],
    exports: { "./more": "./index.js" },
    builtins: ["os"],
    resources: "./conf",
    properties: { pool: 4 },
  };
  const text = outputOf(
    createProject(t, {
      "mortise.config.json": { patch: { a: patch } },
      ...moduleIn("a", { name: "a", builtins: ["fs"], properties: { port: 80 } }),
      ...moduleIn("b", { name: "b" }),
    }),
    "describe",
    "a",
  );
  const patched = text.split("\n").filter((line) => line.includes("from the patch"));
  assert.deepEqual(
    patched.map((line) => line.trim().split(" ")[0]),
    ["builtins", "resources", "b", "./more", "b#Clock", "b#Clock", "pool"],
  );
  assert.match(text, /builtins +fs, os +\(os from the patch\)/);
});

test("requirements that lead to no module are told apart", (t) => {
  const requires = ["zod", { module: "optional", static: true }, "gone"];
  const project = createProject(t, {
    "package.json": { dependencies: { zod: "^4" } },
    ...moduleIn("a", { name: "a", requires, uses: ["optional#Extra"] }),
  });
  const { requires: described, uses } = describe(project, "a");
  assert.deepEqual(
    described.map(({ resolution }) => resolution),
    ["package", "absent", "unresolved"],
  );
  assert.equal(uses[0].dormant, true);
});

test("a broken graph is described, with its problems and a note", (t) => {
  const project = createProject(t, {
    ...brokenShop,
    "apps/cash/module-info.json": '{ "name": "@shop/cash", "use": [] }',
  });
  const { status, stdout, stderr } = project.mortise("describe", "@shop/card");
  assert.equal(status, 0);
  assert.equal(stderr, "note: the project has 5 errors; see `mortise check`\n");
  assert.match(stdout, /error\[not-exported\] .*\n +apps\/card\/ledger\.js:2:8/);

  const cash = describe(project, "@shop/cash");
  assert.deepEqual([cash.valid, cash.problems[0].code], [false, "invalid-descriptor"]);
  assert.equal(describe(project, "@shop/checkout").uses[0].service, GATEWAY);
});

test("modules of one name in two layers stay apart", (t) => {
  const project = createProject(t, namesakes);
  const readers = ({ id, version, readBy }) => [id, version, readBy.map(({ module }) => module)];
  assert.deepEqual(jsonOf(project, "describe", "lib").modules.map(readers), [
    ["old:lib", "1.0.0", ["legacy"]],
    ["new:lib", "2.0.0", ["app"]],
  ]);
  assert.deepEqual(jsonOf(project, "describe", "new:lib").modules.map(readers), [["new:lib", "2.0.0", ["app"]]]);
});

test("an unknown name exits 2 with the nearest one", (t) => {
  const project = createProject(t, { ...shop, ...moduleIn("stray/x", { name: "stray" }) });
  const hints = {
    "@shop/chekout": 'did you mean "@shop/checkout"?',
    checkout: 'did you mean "@shop/checkout"?',
    "apps/card/": 'did you mean "@shop/card"?',
    "platform:@shop/card": 'did you mean "@shop/card"?',
    stray: "stray/x/module-info.json declares it, but no layer resolves it; `mortise check` says why",
    zzz: "`mortise describe` lists the modules",
  };
  for (const [name, hint] of Object.entries(hints)) {
    const { status, stdout, stderr } = project.mortise("describe", name);
    assert.deepEqual(
      [status, stdout, stderr],
      [2, "", `error[module-not-found] the graph has no module "${name}"\n  hint: ${hint}\n`],
    );
  }
});

test("a description can't act on the terminal, and survives JSON", (t) => {
  const project = createProject(t, odd);
  const text = outputOf(project, "describe", "@a_b_/c--d") + outputOf(project, "describe");
  assert.doesNotMatch(text.replaceAll("\n", ""), /\p{Cc}/u);
  assert.match(text, /\\u001b\[31m\\u000a/);
  assert.equal(describe(project, "@a_b_/c--d").description, ODD_TEXT);
});
