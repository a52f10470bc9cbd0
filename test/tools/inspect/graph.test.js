import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createProject, link, repository } from "../../support/project.js";
import { brokenShop, jsonOf, moduleIn, namesakes, odd, outputOf, shop } from "./fixtures.js";

const edgeText = ({ from, kind, to }) => `${from} ${kind} ${to}`.replaceAll("@shop/", "");
const namesOf = ({ nodes }) => nodes.map(({ id }) => id.replace("@shop/", "")).sort();
const faultsOf = (parts, textOf) =>
  parts.flatMap((part) => part.problems.map(({ code }) => `${textOf(part)}: ${code}`)).sort();

test("the graph has every layer, module and edge", (t) => {
  const { layers, nodes, edges } = jsonOf(createProject(t, shop), "graph");
  assert.deepEqual(layers, [
    { name: "platform", parents: [] },
    { name: "app", parents: ["platform"] },
    { name: "plugins/@shop/voucher", parents: ["app"], partOf: "plugins" },
  ]);
  assert.equal(nodes.length, 11);
  assert.deepEqual(edges.map(edgeText), [
    "api transitive money",
    "checkout transitive api",
    "checkout static metrics",
    "checkout test fixtures",
    "checkout service cash",
    "checkout service card",
    "checkout service voucher",
    "app plain checkout",
    "app plain log",
    "card plain api",
    "cash plain api",
    "cheque plain api",
    "voucher plain api",
  ]);
});

test("a broken graph is drawn, and each fault is on its edge with file and line", (t) => {
  const { nodes, edges } = jsonOf(createProject(t, brokenShop), "graph");
  assert.deepEqual(faultsOf(edges, edgeText), [
    "card import log: not-readable",
    "card plain api: not-exported",
    "clock plain metrics: cycle",
    "metrics plain clock: cycle",
    "metrics plain gone: module-not-found",
  ]);
  const { file, line } = edges.find(({ kind }) => kind === "import").problems[0];
  assert.deepEqual([file, line], ["apps/card/ledger.js", 3]);
  assert.equal(nodes.find(({ id }) => id === "@shop/gone").kind, "missing");
});

test("no diagnostic of check is lost, whatever is broken", (t) => {
  const project = createProject(t, {
    ...shop,
    ...moduleIn("platform/up", { name: "up", requires: ["@shop/app", "up", { module: "@shop/log", version: "^9" }] }),
    ...moduleIn("apps/twin", { name: "@shop/card" }),
    ...moduleIn("plugins/x", { name: "x", requires: ["y"] }),
    ...moduleIn("plugins/y", { name: "y", requires: ["x"] }),
    ...moduleIn("stray/z", { name: "z" }),
    "plugins/empty/readme.txt": "",
    "apps/invalid/module-info.json": "{",
    "script.js": 'import "./platform/api/secret.js";\n',
  });
  const { nodes, edges } = jsonOf(project, "graph");
  const drawn = nodes.flatMap(({ problems }) => problems.map(({ code, file }) => `${code} ${file}`));
  assert.deepEqual(drawn.sort(), project.check().found.sort());
  assert.deepEqual(
    faultsOf(edges, edgeText).filter((fault) => !fault.endsWith("unused-requires")),
    [
      "(no module) import api: not-exported",
      "up plain app: layer-violation",
      "up plain log: version-mismatch",
      "up plain up: cycle",
    ],
  );
  assert.deepEqual(namesOf({ nodes: nodes.filter(({ kind }) => kind === "unresolved") }), [
    "(apps/twin)",
    "(plugins/empty)",
    "(plugins/x)",
    "(plugins/y)",
    "(stray/z)",
  ]);
});

test("what the baseline accepts is still drawn, but not as an error", (t) => {
  const project = createProject(t, brokenShop);
  outputOf(project, "check", "--update-baseline");
  const { stdout, stderr } = project.mortise("graph", "--focus", "@shop/card");
  assert.equal(stderr, "");
  assert.match(stdout, /not-readable \(baseline\)/);
  assert.doesNotMatch(stdout, /classDef error/);
});

test("modules of one name stay apart, and so do their faults", (t) => {
  const project = createProject(t, { ...namesakes, "new/app/old.js": 'import "../../old/lib/index.js";\n' });
  assert.deepEqual(jsonOf(project, "graph").edges.map(edgeText), [
    "legacy plain old:lib",
    "app plain new:lib",
    "app plain legacy",
    "app import old:lib",
  ]);
});

test("--focus and --depth take an excerpt", (t) => {
  const project = createProject(t, shop);
  const drawn = (...options) => namesOf(jsonOf(project, "graph", ...options)).join(" ");
  assert.equal(drawn("--focus", "@shop/card"), "api card checkout");
  assert.equal(drawn("--focus", "@shop/card", "--depth", "0"), "card");
  assert.equal(drawn("--focus", "@shop/card", "--depth", "2"), "api app card checkout money");
  assert.equal(drawn("--focus", "@shop/metrics", "--depth", "all"), "app checkout metrics");
  assert.equal(drawn("--depth", "1"), "api app checkout cheque log");
});

test("--depth alone keeps a loop that nothing leads into", (t) => {
  const loop = { ...moduleIn("a", { name: "a", requires: ["b"] }), ...moduleIn("b", { name: "b", requires: ["a"] }) };
  assert.deepEqual(namesOf(jsonOf(createProject(t, loop), "graph", "--depth", "1")), ["a", "b"]);
});

test("--reduce drops only the sound, plain requirements that a longer chain implies", (t) => {
  const project = createProject(t, {
    ...moduleIn("a", { name: "a", requires: ["b", "c", { module: "d", transitive: true }, "e"] }, [..."bcd", "e/no"]),
    ...moduleIn("b", { name: "b", requires: ["c"] }, ["c"]),
    ...moduleIn("c", { name: "c", requires: ["d", "e"] }, ["d", "e"]),
    ...moduleIn("d", { name: "d" }),
    ...moduleIn("e", { name: "e" }),
  });
  const { edges } = jsonOf(project, "graph", "--reduce");
  assert.deepEqual(edges.filter(({ from }) => from === "a").map(edgeText), [
    "a plain b",
    "a transitive d",
    "a plain e",
  ]);
});

test("the format is Mermaid, unless --format or the extension of --out says otherwise", (t) => {
  const project = createProject(t, shop);
  assert.match(outputOf(project, "graph"), /^flowchart TB\n/);
  const starts = {
    "g.mmd": "flowchart",
    "g.md": "```mermaid\n",
    "g.GV": "digraph",
    "g.json": "{",
    "a/g.html": "<!doc",
  };
  for (const [file, start] of Object.entries(starts)) {
    assert.equal(outputOf(project, "graph", "--out", file), "");
    assert.ok(project.read(file).startsWith(start), file);
  }
  outputOf(project, "graph", "--out", "g.json", "--format", "dot");
  assert.match(project.read("g.json"), /^digraph/);
});

test("wrong usage exits 2 and writes nothing", (t) => {
  const project = createProject(t, shop);
  const cases = [
    [["--focus", "@shop/crad", "--out", "g.svg", "--format", "dot"], /did you mean "@shop\/card"\?/],
    [["--depth", "-1"], /"-1" is no depth/],
    [["--format", "svg"], /mermaid, dot, json, html/],
    [["--out", "g.svg"], /dot -Tsvg/],
    [["--out", "apps"], /write-failed/],
  ];
  for (const [options, message] of cases) {
    const { status, stdout, stderr } = project.mortise("graph", ...options);
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, message);
  }
  assert.equal(existsSync(project.path("g.svg")), false);
});

test("the output depends on neither the project's place nor the order of its files", (t) => {
  const one = createProject(t, brokenShop);
  const other = createProject(t, Object.fromEntries(Object.entries(brokenShop).reverse()));
  for (const format of ["mermaid", "dot", "json", "html"]) {
    assert.equal(outputOf(one, "graph", "--format", format), outputOf(other, "graph", "--format", format));
  }
});

test("the page is self-contained, carries its licences, and no text can leave its element", (t) => {
  const page = outputOf(createProject(t, odd), "graph", "--format", "html");
  assert.match(page, /Content-Security-Policy" content="default-src 'none'; script-src 'sha256-/);
  assert.deepEqual(page.match(/<\/?(script|title|img)\b|<\/?b>|<!--/gi), [
    "<title",
    "</title",
    ...["<script", "</script", "<script", "</script"],
  ]);
  for (const library of ["@dagrejs/dagre", "@dagrejs/graphlib", "d3-zoom", "preact"]) {
    assert.match(page, new RegExp(`^${library} \\d`, "m"));
  }
});

test("only the HTML format needs the explorer's libraries", (t) => {
  const dist = join(repository, "dist");
  const bundles = readdirSync(dist).filter((name) => /\.c?js$/.test(name));
  const withLibraries = bundles.filter((name) =>
    /node_modules\/(preact|@dagrejs|d3-)/.test(readFileSync(join(dist, name), "utf8")),
  );
  assert.deepEqual(withLibraries, []);

  const copy = createProject(t, {
    "package.json": { type: "module" },
    node_modules: link(`${repository}node_modules`),
  });
  for (const name of bundles) cpSync(join(dist, name), copy.path(name));
  const project = createProject(t, shop);
  const statusOf = (...args) => project.node([copy.path("cli.js"), ...args]).status;
  assert.deepEqual(
    [statusOf("check"), statusOf("run", "@shop/app"), statusOf("graph"), statusOf("graph", "--format", "html")],
    [0, 0, 0, 2],
  );
});
