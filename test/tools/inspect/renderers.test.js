// The DOT goes through Graphviz and the Mermaid through Mermaid, and what they understood is compared with the JSON.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graphviz } from "@hpcc-js/wasm-graphviz";
import { JSDOM } from "jsdom";
import { createProject } from "../../support/project.js";
import { brokenShop, jsonOf, namesakes, odd, outputOf, shop, spelledOut, workspaceOf } from "./fixtures.js";

// Mermaid sanitises labels with the DOM that it finds when it is loaded.
const { window } = new JSDOM();
Object.assign(globalThis, { window, document: window.document });
const { default: mermaid } = await import("mermaid");
const graphviz = await Graphviz.load();

/** Layers with their modules' names, and edges by name. */
function outlineOf({ layers, nodes, edges }) {
  const nameOf = (id) => nodes.find((node) => node.id === id).name;
  return {
    groups: layers.map(({ name }) => [
      spelledOut(name),
      nodes.filter(({ layer }) => layer === name).map((node) => node.name),
    ]),
    nodes: nodes.length,
    edges: edges.map(({ from, to }) => `${nameOf(from)} ${nameOf(to)}`).sort(),
  };
}

function readByGraphviz(dot) {
  const { objects, edges, _subgraph_cnt: clusters } = JSON.parse(graphviz.layout(dot, "json", "dot"));
  const firstLine = (object) => object._ldraw_.find(({ op }) => op === "T").text.trimEnd();
  const nameOf = (index) => firstLine(objects[index]);
  return {
    outline: {
      groups: objects.slice(0, clusters).map((cluster) => [firstLine(cluster), cluster.nodes.map(nameOf)]),
      nodes: objects.length - clusters,
      edges: edges.map(({ tail, head }) => `${nameOf(tail)} ${nameOf(head)}`).sort(),
    },
    lookOf(from, to) {
      const { style, penwidth, arrowhead, color } = edges.find(
        ({ tail, head }) => nameOf(tail) === from && nameOf(head) === to,
      );
      return [style, penwidth, arrowhead, color].join();
    },
  };
}

async function readByMermaid(text) {
  await mermaid.parse(text);
  const { db } = await mermaid.mermaidAPI.getDiagramFromText(text);
  // Until it renders, Mermaid keeps an entity between these marks.
  const firstLine = (label) => label.split("<br>")[0].replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(code));
  const nameOf = (id) => firstLine(db.getVertices().get(id).text);
  return {
    outline: {
      groups: db.getSubGraphs().map(({ title, nodes }) => [firstLine(title), nodes.map(nameOf)]),
      nodes: db.getVertices().size,
      edges: db
        .getEdges()
        .map(({ start, end }) => `${nameOf(start)} ${nameOf(end)}`)
        .sort(),
    },
    lookOf(from, to) {
      const { stroke, type, style } = db
        .getEdges()
        .find(({ start, end }) => nameOf(start) === from && nameOf(end) === to);
      return [stroke, type, style].join();
    },
  };
}

for (const [format, read] of Object.entries({ dot: readByGraphviz, mermaid: readByMermaid })) {
  for (const [name, files] of Object.entries({ shop, brokenShop, namesakes, odd })) {
    test(`${format}: ${name} is understood as the graph that it is, with its layers as groups`, async (t) => {
      const project = createProject(t, files);
      const { outline } = await read(outputOf(project, "graph", "--format", format));
      assert.deepEqual(outline, outlineOf(jsonOf(project, "graph")));
    });
  }

  test(`${format}: plain, transitive, static and service edges look different, and faults are red`, async (t) => {
    const { lookOf } = await read(outputOf(createProject(t, brokenShop), "graph", "--format", format));
    const looks = ["api", "metrics", "cash"].map((name) => lookOf("@shop/checkout", `@shop/${name}`));
    looks.push(lookOf("@shop/app", "@shop/checkout"));
    assert.equal(new Set(looks).size, 4);
    assert.doesNotMatch(looks.join(), /#dc2626/);
    assert.match(lookOf("@shop/card", "@shop/log"), /#dc2626/);
    assert.match(lookOf("@shop/clock", "@shop/metrics"), /#dc2626/);
  });
}

test("a graph over Mermaid's default limit loses its implied edges, unless --no-reduce keeps them", async (t) => {
  const project = createProject(t, workspaceOf(200));
  const fitted = project.mortise("graph");
  assert.match(fitted.stderr, /maxEdges is 500 by default; left out \d+ implied edges/);
  assert.deepEqual((await readByMermaid(fitted.stdout)).outline, outlineOf(jsonOf(project, "graph", "--reduce")));

  const whole = project.mortise("graph", "--no-reduce");
  assert.match(whole.stderr, /maxEdges is 500 by default; try --focus/);
  await assert.rejects(mermaid.parse(whole.stdout), /Edge limit exceeded/);
  mermaid.initialize({ maxEdges: 2000 });
  assert.deepEqual((await readByMermaid(whole.stdout)).outline, outlineOf(jsonOf(project, "graph")));
});
