// Layered graphs with the outcome that JDK 17's resolver gave: the reads of each module, or the error that it stopped at.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Configuration, ModuleFinder, ResolutionError } from "mortise";

const recordings = readFileSync(new URL("../../fixtures/jdk-resolutions.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n");

function replay(layers) {
  const resolved = [];
  for (const { before, after, parents, roots, bind, reads, error } of layers) {
    const resolve = () =>
      Configuration.resolve({
        before: ModuleFinder.of(before),
        after: ModuleFinder.of(after),
        parents: parents.map((index) => resolved[index]),
        roots,
        bind,
      });
    if (error) {
      assert.throws(
        resolve,
        (thrown) => thrown instanceof ResolutionError && thrown.diagnostics.some(({ code }) => code === error),
      );
      return;
    }
    resolved.push(resolve());
    const label = (module) => `${module.name}@${resolved.indexOf(module.configuration)}`;
    assert.deepEqual(
      Object.fromEntries(resolved.at(-1).modules.map((module) => [module.name, [...module.reads].map(label).sort()])),
      reads,
    );
  }
}

for (const outcome of [undefined, "module-not-found", "cycle", "duplicate-read", "service-not-visible"]) {
  test(`agrees with the JDK where it gives ${outcome ?? "a graph"}`, () => {
    const cases = recordings.map((line) => JSON.parse(line)).filter((layers) => layers.at(-1).error === outcome);
    assert.ok(cases.length >= 15);
    cases.forEach(replay);
  });
}
