import { join } from "node:path";
import { test } from "node:test";
import { repository } from "../../support/project.js";
import { assertLikeTsc, assertRefusesToGuess, setups } from "./against-tsc.js";

const folderOf = (release) => join(repository, "test/peers/typescript/node_modules", `typescript-${release}`);
const [nest, nodenext, modules, metadata] = Object.keys(setups);

for (const [release, names] of [
  ["5.0", [nest, modules]],
  ["5.9", [nest, nodenext, metadata]],
  ["7", [nest, modules, metadata]],
]) {
  for (const name of names)
    test(`TypeScript ${release}: ${name}`, (t) => assertLikeTsc(t, setups[name], folderOf(release)));
}

test("the defaults of TypeScript 5 hold where it is listed but not installed", (t) => {
  const options = { module: "commonjs", target: "es2017", experimentalDecorators: true, emitDecoratorMetadata: true };
  assertLikeTsc(t, { options }, folderOf("5.9"), false);
});

for (const release of ["5.9", "7"]) {
  test(`TypeScript ${release}: metadata for a type that can't be found is refused`, (t) =>
    assertRefusesToGuess(t, folderOf(release)));
}
