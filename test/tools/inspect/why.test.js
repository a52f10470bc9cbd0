import assert from "node:assert/strict";
import { test } from "node:test";
import { createProject } from "../../support/project.js";
import { brokenShop, GATEWAY, jsonOf, moduleIn, namesakes, outputOf, shop } from "./fixtures.js";

const stepsOf = (steps) => steps.map(({ from, kind, to }) => `${from} ${kind} ${to}`);
const chainOf = (project, a, b) => stepsOf(jsonOf(project, "why", a, b).chain);

test("a chain of requirement and service edges comes with the imports behind each step", (t) => {
  assert.equal(
    outputOf(createProject(t, shop), "why", "@shop/app", "@shop/card"),
    `@shop/app -> @shop/checkout -> @shop/card

@shop/app requires @shop/checkout
  declared in apps/app/module-info.json:5:5
  apps/app/index.js:1:8  imports "@shop/checkout"

@shop/checkout uses @shop/api#Gateway, which @shop/card provides
  declared in apps/checkout/module-info.json:21:5
  apps/checkout/index.js:1:8  imports "@shop/api"
`,
  );
});

test("the chain is a shortest one, and an import counts however it is spelled", (t) => {
  const project = createProject(t, {
    ...moduleIn("a", { name: "a", requires: ["long", "short"] }, ["long"]),
    "a/types.ts": '\nimport type T from "../short/index.js";\n',
    ...moduleIn("long", { name: "long", requires: ["longer"] }, ["longer"]),
    ...moduleIn("longer", { name: "longer", requires: ["z"] }, ["z"]),
    ...moduleIn("short", { name: "short", requires: ["z"] }),
    ...moduleIn("z", { name: "z" }),
  });
  const { chain } = jsonOf(project, "why", "a", "z");
  assert.deepEqual(stepsOf(chain), ["a plain short", "short plain z"]);
  assert.deepEqual(
    chain.map(({ imports }) => imports),
    [[{ file: "a/types.ts", line: 2, column: 20, specifier: "../short/index.js", typeOnly: true }], []],
  );
  assert.match(outputOf(project, "why", "a", "z"), /no import was found behind this step/);
});

test("imports that rest on transitive requirements are shown too", (t) => {
  const { chain, imports } = jsonOf(createProject(t, shop), "why", "@shop/app", "@shop/money");
  assert.equal(chain.length, 3);
  assert.deepEqual(
    imports.map(({ file, line }) => [file, line]),
    [["apps/app/index.js", 2]],
  );
});

test("a test requirement leads only from its own module", (t) => {
  const project = createProject(t, shop);
  assert.deepEqual(chainOf(project, "@shop/checkout", "@shop/fixtures"), ["@shop/checkout test @shop/fixtures"]);
  assert.equal(jsonOf(project, "why", "@shop/app", "@shop/fixtures").chain, null);
});

test("without a chain it says so, with what there is instead", (t) => {
  const project = createProject(t, brokenShop);
  assert.equal(
    outputOf(project, "why", "@shop/card", "@shop/log"),
    `@shop/card does not depend on @shop/log: no chain of requirements or services leads there.

Yet @shop/card imports it:
  apps/card/ledger.js:3:8  imports "@shop/log"
`,
  );
  assert.match(outputOf(project, "why", "@shop/api", "@shop/app"), /`mortise why @shop\/app @shop\/api` shows how/);
  assert.match(outputOf(project, "why", "@shop/app", "@shop/cheque"), /does not depend on/);
  assert.match(outputOf(project, "why", "@shop/app", "@shop/app"), /are the same module/);
});

test("it finds its way through a loop, to a missing module and to a plain package", (t) => {
  const project = createProject(t, brokenShop);
  assert.deepEqual(chainOf(project, "@shop/clock", "@shop/gone"), [
    "@shop/clock plain @shop/metrics",
    "@shop/metrics plain @shop/gone",
  ]);
  const { chain } = jsonOf(project, "why", "@shop/app", "pino");
  assert.deepEqual(stepsOf(chain), ["@shop/app plain @shop/log", "@shop/log package pino"]);
  assert.deepEqual(
    chain.map(({ declared, imports }) => [declared.file, imports[0].file]),
    [
      ["mortise.config.json", "apps/app/index.js"],
      ["platform/log/package.json", "platform/log/sink.js"],
    ],
  );
});

test("a name of two layers means the nearer module, unless the layer is given", (t) => {
  const project = createProject(t, namesakes);
  assert.deepEqual(chainOf(project, "app", "lib"), ["app plain new:lib"]);
  assert.deepEqual(chainOf(project, "app", "old:lib"), ["app plain legacy", "legacy plain old:lib"]);
});

test("one module alone gives the edges that lead to it", (t) => {
  const project = createProject(t, shop);
  assert.deepEqual(stepsOf(jsonOf(project, "why", "@shop/card").dependents), ["@shop/checkout service @shop/card"]);
  assert.equal(outputOf(project, "why", "@shop/app"), "No module depends on @shop/app.\n");
});

test("a service says why each provider is bound or disabled, for all consumers or for one", (t) => {
  const project = createProject(t, shop);
  const expected = `@shop/checkout uses @shop/api#Gateway (min 1):
  1.  cash           @shop/cash    bound: the project file prefers it
  2.  card           @shop/card    bound: after cash, which the project file prefers
  3.  @shop/voucher                bound: after card by priority, 0 against 10
  -   cheque         @shop/cheque  disabled: the project file disables cheque
`;
  assert.equal(outputOf(project, "why", GATEWAY), expected);
  assert.equal(outputOf(project, "why", "@shop/checkout", GATEWAY), expected);
  assert.match(outputOf(project, "why", "@shop/app", GATEWAY), /^@shop\/app does not declare that it uses/);
});

test("every way to be ranked or passed over has its reason", (t) => {
  const provider = (folder, name, ...ids) =>
    moduleIn(folder, {
      name,
      requires: ["api"],
      provides: ids.map((id) => ({ service: "api#S", with: "./index.js", id })),
    });
  const project = createProject(t, {
    "mortise.config.json": {
      layers: [
        { name: "base", modules: ["base/*"] },
        { name: "left", modules: ["left/*"] },
        { name: "right", modules: ["right/*"], parents: ["base"] },
        { name: "own", modules: ["own/*"], parents: ["left"], lookup: "child-first" },
      ],
    },
    ...moduleIn("base/api", { name: "api" }),
    ...provider("base/a", "a", "a1", "a2"),
    ...provider("base/b", "b", "b"),
    ...moduleIn("left/user", { name: "user", requires: ["api"], uses: ["api#S"] }),
    ...provider("left/deep", "deep", "deep"),
    ...provider("left/b", "b", "hidden"),
    ...provider("right/aside", "aside", "aside"),
    ...moduleIn("own/api", { name: "api" }),
    ...provider("own/copy", "copy", "copy"),
    ...provider("stray/stray", "stray", "stray"),
  });
  const { bindings, unconsidered } = jsonOf(project, "why", "api#S");
  assert.deepEqual(
    [...bindings[0].providers, ...unconsidered].map(({ id, status, reason }) => `${id} ${status}: ${reason}`),
    [
      "deep bound: before a1: at equal priority the deeper layer comes first",
      "a1 bound: after deep: at equal priority the deeper layer comes first",
      "a2 bound: after a1 by order of declaration",
      "b bound: after a2 by module name, at equal priority",
      "copy passed-over: copy provides the api#S of api (in own/api), but user uses that of another copy, api (in base/api)",
      "aside passed-over: aside is in a layer that is neither above nor below that of user",
      "hidden passed-over: left/b/module-info.json is hidden by the b in base/b",
      "stray passed-over: stray/stray/module-info.json is in no layer",
    ],
  );
});

test("a service without consumers still lists its providers", (t) => {
  const project = createProject(t, moduleIn("a", { name: "a", provides: [{ service: "a#S", with: "./index.js" }] }));
  assert.equal(
    outputOf(project, "why", "a#S"),
    "No module uses a#S.\n\nNot considered:\n  -  a  passed over: no module uses the service\n",
  );
});

test("unknown modules and services exit 2 with the nearest name", (t) => {
  const project = createProject(t, shop);
  const cases = [
    [["@shop/ap", "@shop/card"], 'did you mean "@shop/api"?'],
    [["@shop/app", "@shop/crad"], 'did you mean "@shop/card"?'],
    [["@shop/api#Gatway"], `did you mean "${GATEWAY}"?`],
    [["@shop/app", "#Gateway"], `did you mean "${GATEWAY}"?`],
    [["Gateway"], `did you mean the service "${GATEWAY}"?`],
    [[GATEWAY, "@shop/app"], "name the module first"],
  ];
  for (const [args, hint] of cases) {
    const { status, stdout, stderr } = project.mortise("why", ...args);
    assert.deepEqual([status, stdout], [2, ""]);
    assert.ok(stderr.includes(`hint: ${hint}`), stderr);
  }
});
