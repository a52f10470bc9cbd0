import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { createProject } from "../../support/project.js";

/** A module that requires each key of `imports`, and imports it that many times. */
const importing = (name, imports, descriptor = {}) => ({
  [`${name}/module-info.json`]: { name, requires: Object.keys(imports), ...descriptor },
  [`${name}/index.ts`]: Object.entries(imports)
    .map(([other, count]) => `import "${other}";\n`.repeat(count))
    .join(""),
});

const tangle = {
  ...importing("app", { cart: 5, users: 5, log: 5 }),
  ...importing("cart", { log: 5, users: 3 }),
  ...importing("users", { log: 5, cart: 1 }),
  ...importing("log", { app: 2 }),
};
const cyclesOf = (project) => project.check().diagnostics.filter(({ code }) => code === "cycle");

test("a tangle is shown once, at the requirement that is cheapest to remove, with the imports behind each", (t) => {
  const project = createProject(t, tangle);
  const [found, ...others] = cyclesOf(project);
  assert.deepEqual(
    [found.message, found.hint, `${found.file}:${found.line}`, others],
    [
      "requirements form a tangle of loops among app, cart, log and users; removing 2 of its 8 requirements unties it",
      "remove users -> cart, with 1 import (users/index.ts:6:8); and log -> app, with 2 imports (log/index.ts:1:8, log/index.ts:2:8). " +
        "Move what the modules share into a new one, or turn the edge into a service",
      "users/module-info.json:5",
      [],
    ],
  );

  project.write({
    "users/module-info.json": '{ "name": "users", "requires": [\n"log",\n"cart" // mortise-ignore cycle: known\n] }',
  });
  assert.match(cyclesOf(project)[0].hint, /^remove log -> app, with 2 imports \([^;]*$/);
});

test("in an accepted tangle the new requirements are named, however many imports they have", (t) => {
  const project = createProject(t, tangle);
  assert.deepEqual(project.check("--update-baseline").found, []);
  assert.equal(JSON.parse(project.read("mortise.baseline.json")).entries.length, 8);
  project.write(importing("log", { app: 2, cart: 9, users: 8 }));
  const [found, ...others] = cyclesOf(project);
  assert.deepEqual([found.hint.match(/\w+ -> \w+/g), others], [["log -> users", "log -> cart"], []]);
  assert.match(found.message, /leaves only accepted loops$/);
});

test("on random graphs, removing what is named leaves no loop, and none of it can be spared", (t) => {
  const SIZE = 7;
  const row = fc.array(fc.constantFrom(0, 0, 0, 1, 2, 6), { minLength: SIZE, maxLength: SIZE });
  const graphs = fc.sample(fc.array(row, { minLength: SIZE, maxLength: SIZE }), { seed: 3, numRuns: 12 });
  const edges = graphs.flatMap((rows, graph) =>
    rows.flatMap((counts, from) =>
      counts.flatMap((count, to) =>
        count > 0 && from !== to ? { from: `g${graph}m${from}`, to: `g${graph}m${to}`, count } : [],
      ),
    ),
  );
  const names = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const importsOf = (name) =>
    Object.fromEntries(edges.filter(({ from }) => from === name).map(({ to, count }) => [to, count]));
  const project = createProject(t, Object.assign({}, ...[...names].map((name) => importing(name, importsOf(name)))));
  const found = cyclesOf(project);
  assert.ok(found.some(({ details }) => details));

  const named = found.flatMap(({ hint, details = [] }) => [hint, ...details].join().match(/\w+ -> \w+/g));
  const kept = edges.filter(({ from, to }) => !named.includes(`${from} -> ${to}`));
  function closesLoop(edge) {
    const reached = new Set([edge.to]);
    for (const name of reached) for (const { from, to } of kept) if (from === name) reached.add(to);
    return reached.has(edge.from);
  }
  assert.deepEqual(
    edges.filter(closesLoop),
    edges.filter((edge) => !kept.includes(edge)),
  );
});

test("loops that a static requirement closes can be allowed, and start in the order of the others", (t) => {
  const started = (name, requires) => ({
    [`${name}/module-info.json`]: { name, requires, activator: "./index.ts" },
    [`${name}/index.ts`]: `${requires.map((entry) => `import type {} from "${entry.module ?? entry}";\n`).join("")}export const start = () => console.log("${name}");`,
  });
  const project = createProject(t, {
    "package.json": { type: "module" },
    ...started("a", [{ module: "c", static: true }]),
    ...started("b", ["a"]),
    ...started("c", ["b"]),
  });
  assert.match(cyclesOf(project)[0].hint, /1 type-only import .*"cycles": \{ "except": \["static"\] \}/);
  project.write({ "mortise.config.json": { cycles: { except: ["static"] } } });
  assert.deepEqual(project.check().found, []);
  assert.equal(project.mortise("run", "c").stdout, "a\nb\nc\n");
  project.write(started("a", ["c"]));
  assert.equal(cyclesOf(project).length, 1);
});
