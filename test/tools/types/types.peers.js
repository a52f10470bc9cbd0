import { join } from "node:path";
import { test } from "node:test";
import { repository } from "../../support/project.js";
import { assertFindsTypeFaults, assertRefusesBrokenSettings } from "./cases.js";

for (const release of ["5.0", "5.9", "7"]) {
  const typescript = join(repository, "test/peers/typescript/node_modules", `typescript-${release}`);
  test(`TypeScript ${release} finds the same faults`, (t) => assertFindsTypeFaults(t, typescript));
  test(`settings at which TypeScript ${release} stops give no green`, (t) =>
    assertRefusesBrokenSettings(t, typescript));
}
