// What is too quick to time as a process. Prints [work, peer, our milliseconds, the peer's] for each.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { boot, Configuration, defineService, ModuleFinder } from "mortise";
import { median } from "./measure.js";

async function time(work, repeats) {
  const times = [];
  for (let round = 0; round < 7; round++) {
    const start = performance.now();
    for (let count = 0; count < repeats; count++) await work();
    times.push((performance.now() - start) / repeats);
  }
  return median(times);
}

function resolving(size) {
  const names = Array.from({ length: size }, (_, index) => `m${index}`);
  const earlier = (index) =>
    [...new Set([1, 2, 3, 5, 8].map((step) => Math.floor((index * step) / 9)))].filter((other) => other < index);
  const before = ModuleFinder.of(
    names.map((name, index) => ({ name, requires: earlier(index).map((other) => names[other]) })),
  );
  return time(() => assert.equal(Configuration.resolve({ before, roots: names, bind: true }).modules.length, size), 3);
}

async function lookingUp() {
  const root = mkdtempSync(join(tmpdir(), "mortise-lookup-"));
  mkdirSync(join(root, "a"));
  const descriptor = { name: "a", uses: ["a#S"], provides: [{ service: "a#S", with: "./p.mjs" }] };
  writeFileSync(join(root, "a/module-info.json"), JSON.stringify(descriptor));
  writeFileSync(join(root, "a/p.mjs"), "export default { answer: 42 };");
  const application = await boot({ root });
  const [module, service] = [application.module("a"), defineService("a#S")];
  const registry = new Map([["a#S", await module.load(service).first()]]);
  assert.equal(registry.get("a#S").answer, 42);
  const times = [
    await time(() => module.load(service).first(), 50_000),
    await time(async () => registry.get("a#S"), 50_000),
  ];
  await application.close();
  rmSync(root, { recursive: true });
  return times;
}

const [small, large] = [await resolving(1_000), await resolving(10_000)];
console.log(
  JSON.stringify([
    ["the resolver, 10,000 modules", "1,000 modules", large, small],
    ["`await self.load(S).first()`, cached", "an awaited `Map.get`", ...(await lookingUp())],
  ]),
);
